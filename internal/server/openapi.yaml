openapi: 3.0.3
info:
  title: Precedent
  version: "1"
  description: |
    Translation by example, with the evidence. Fields may be added to any reply.
    All offsets count bytes of UTF-8. `from` and `to` choose a memory, and may be left out
    where the store leaves no doubt. A key is needed only if the server was given one.
security: [{}, {bearer: []}]
paths:
  /v1/info:
    get:
      summary: The memories, and what this client may do with them
      responses:
        "200": {description: The server's state, content: {application/json: {schema: {$ref: "#/components/schemas/Info"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/engines:
    get:
      summary: The ways of translating, the default first
      responses:
        "200":
          description: The engines
          content:
            application/json:
              schema:
                type: object
                required: [engines]
                properties:
                  engines: {type: array, items: {$ref: "#/components/schemas/Engine"}}
        default: {$ref: "#/components/responses/Error"}
  /v1/translate:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    post:
      summary: Translate, with the examples behind each part
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                text: {type: string}
                texts:
                  description: In place of text. They are one document, so each shapes those after it, and no other request.
                  type: array
                  items: {type: string}
                engines: {type: array, items: {type: string}, description: The default is hybrid alone.}
                effort: {type: string, enum: [fast, normal, best]}
                nbest: {type: integer, minimum: 0, maximum: 100, description: How many candidates to list.}
                context: {type: string, description: "Of several exact matches, one with this key wins."}
                text_only: {type: boolean, description: Leave out the evidence.}
      responses:
        "200":
          description: One result for each engine, in the order asked. If none can run, the reply is an error.
          content:
            application/json:
              schema:
                type: object
                required: [results]
                properties:
                  results: {type: array, items: {$ref: "#/components/schemas/Result"}}
        default: {$ref: "#/components/responses/Error"}
  /v1/lookup:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    post:
      summary: Fuzzy matches, the best first
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string}
                top: {type: integer, minimum: 1, maximum: 200, default: 5}
                min_score: {type: integer, minimum: 0, maximum: 100, default: 70}
                measure: {type: string, enum: [words, semantic]}
      responses:
        "200":
          description: The matches
          content:
            application/json:
              schema:
                type: object
                required: [matches]
                properties:
                  matches: {type: array, items: {$ref: "#/components/schemas/Match"}}
        default: {$ref: "#/components/responses/Error"}
  /v1/search:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    post:
      summary: The examples that have a phrase, newest first
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string}
                side: {type: string, enum: [both, source, target]}
                top: {type: integer, minimum: 1, maximum: 200, default: 50}
      responses:
        "200":
          description: The examples
          content:
            application/json:
              schema:
                type: object
                required: [matches]
                properties:
                  matches: {type: array, items: {$ref: "#/components/schemas/Hit"}}
        default: {$ref: "#/components/responses/Error"}
  /v1/origins:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    get:
      summary: The files and projects that the examples came from
      responses:
        "200":
          description: The origins, by name
          content:
            application/json:
              schema:
                type: object
                required: [origins]
                properties:
                  origins:
                    type: array
                    items:
                      type: object
                      required: [name, examples, penalty]
                      properties: {name: {type: string}, examples: {type: integer}, penalty: {type: integer}}
        default: {$ref: "#/components/responses/Error"}
  /v1/examples:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    get:
      summary: A page of examples, newest first
      parameters:
        - {name: before, in: query, schema: {type: integer}, description: The value of next in the page before.}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 50}}
        - {$ref: "#/components/parameters/origins"}
      responses:
        "200":
          description: The page
          content:
            application/json:
              schema:
                type: object
                required: [examples]
                properties:
                  examples: {type: array, items: {$ref: "#/components/schemas/Example"}}
                  next: {type: integer, description: Absent on the last page.}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Add an example, which the next request uses
      description: The memory is made if there is none. That takes both from and to.
      requestBody: {$ref: "#/components/requestBodies/Pair"}
      responses:
        "201": {$ref: "#/components/responses/ID"}
        default: {$ref: "#/components/responses/Error"}
  /v1/examples/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    get:
      summary: One example
      responses:
        "200": {description: The example, content: {application/json: {schema: {$ref: "#/components/schemas/Example"}}}}
        default: {$ref: "#/components/responses/Error"}
    put:
      summary: Replace an example in one step
      description: The new example has a new id. It keeps the old one's origin, document and context unless others are given.
      requestBody: {$ref: "#/components/requestBodies/Pair"}
      responses:
        "200": {$ref: "#/components/responses/ID"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Remove an example
      responses:
        "200":
          description: It is removed
          content: {application/json: {schema: {type: object, required: [removed], properties: {removed: {type: integer}}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/import:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    post:
      summary: Add the examples in a file, all of them or none
      parameters:
        - {$ref: "#/components/parameters/name"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/encoding"}
        - {$ref: "#/components/parameters/job"}
        - {name: origin, in: query, schema: {type: string}, description: "The default is what the file states, or else its name."}
        - {name: columns, in: query, schema: {type: string}, description: "The columns of a table, such as B,C."}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: What became of the pairs
          content:
            application/json:
              schema:
                type: object
                required: [added, duplicates, skipped]
                properties:
                  added: {type: integer}
                  duplicates: {type: integer}
                  skipped: {type: object, additionalProperties: {type: integer}}
        default: {$ref: "#/components/responses/Error"}
  /v1/export:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    get:
      summary: The memory as a file
      parameters:
        - {name: format, in: query, schema: {type: string, default: tmx}}
        - {$ref: "#/components/parameters/origins"}
      responses:
        "200": {description: The file, content: {application/octet-stream: {schema: {type: string, format: binary}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/document:
    parameters: [{$ref: "#/components/parameters/from"}, {$ref: "#/components/parameters/to"}]
    post:
      summary: Translate a document into the same format
      parameters:
        - {$ref: "#/components/parameters/name"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/encoding"}
        - {$ref: "#/components/parameters/job"}
        - {name: engine, in: query, schema: {type: string}}
        - {name: effort, in: query, schema: {type: string, enum: [fast, normal, best]}}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: The translated document
          headers:
            Precedent-Report:
              description: A JSON object that counts segments, in_context, exact, machine, untranslated and left_alone.
              required: true
              schema: {type: string}
          content: {application/octet-stream: {schema: {type: string, format: binary}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/progress/{job}:
    parameters: [{name: job, in: path, required: true, schema: {type: string}}]
    get:
      summary: How far an import or a document has come
      responses:
        "200":
          description: The state is idle before the work starts and after it ends, and running in between.
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/train:
    post:
      summary: Retrain a memory in the background
      description: One training runs at a time. Requests use the old model until the new one is stored.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {name: tune, in: query, schema: {type: boolean, default: true}, description: Without tuning it is several times quicker.}
      responses:
        "202": {$ref: "#/components/responses/Training"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: The state of the latest training
      responses:
        "200": {$ref: "#/components/responses/Training"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Stop the training, and keep the old model
      responses:
        "200": {$ref: "#/components/responses/Training"}
        default: {$ref: "#/components/responses/Error"}
  /v1/openapi.yaml:
    get:
      summary: This file
      security: []
      responses:
        "200": {description: This file, content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Error"}
  /healthz:
    get:
      summary: Whether the store can be read
      security: []
      responses:
        "200":
          description: It can
          content: {application/json: {schema: {type: object, required: [status], properties: {status: {type: string, enum: [ok]}}}}}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      summary: Metrics for Prometheus
      responses:
        "200": {description: The metrics, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
  parameters:
    from: {name: from, in: query, schema: {type: string}, description: "The source language, as a BCP 47 tag."}
    to: {name: to, in: query, schema: {type: string}, description: The target language.}
    origins: {name: origin, in: query, schema: {type: array, items: {type: string}}, description: Only the examples that have one of these origins.}
    name: {name: name, in: query, schema: {type: string}, description: "What the file is called. It hints at the format, and is never opened."}
    format: {name: format, in: query, schema: {type: string}, description: One of those that /v1/info lists.}
    encoding: {name: encoding, in: query, schema: {type: string}, description: For a file that is neither UTF-8 nor UTF-16.}
    job: {name: job, in: query, schema: {type: string}, description: "A random name of the client's choosing, to ask /v1/progress about."}
  requestBodies:
    File:
      required: true
      description: The bytes of the file, and no form around them.
      content: {"*/*": {schema: {type: string, format: binary}}}
    Pair:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [source, target]
            properties:
              source: {type: string}
              target: {type: string}
              origin: {type: string}
              document: {type: string}
              context: {type: string}
  responses:
    Error:
      description: A refusal or a failure
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    ID:
      description: The example is stored for good
      content: {application/json: {schema: {type: object, required: [id], properties: {id: {type: integer}}}}}
    Training:
      description: The state of the latest training
      content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
  schemas:
    Error:
      type: object
      required: [error, code]
      properties:
        error: {type: string, description: "The cause and the remedy, for a person."}
        code:
          type: string
          enum: [bad_request, bad_file, direction, no_memory, not_found, untrained, training, unauthorized, read_only, forbidden, too_large, busy, timeout, cancelled, internal]
    Info:
      type: object
      required: [memories, read_only, formats]
      properties:
        memories:
          type: array
          items:
            type: object
            required: [from, to, examples, trained, tokenized]
            properties: {from: {type: string}, to: {type: string}, examples: {type: integer}, trained: {type: boolean}, tokenized: {type: boolean}}
        read_only: {type: boolean, description: The client's key cannot change anything.}
        formats:
          type: object
          required: [import, export, document]
          properties:
            import: {$ref: "#/components/schemas/Names"}
            export: {$ref: "#/components/schemas/Names"}
            document: {$ref: "#/components/schemas/Names"}
    Names: {type: array, items: {type: string}}
    Engine:
      type: object
      required: [name, summary, switches, own_models, train_switches]
      properties:
        name: {type: string}
        summary: {type: string}
        switches: {$ref: "#/components/schemas/Switches"}
        own_models: {type: boolean, description: It answers only after "precedent train --engine NAME".}
        train_switches: {$ref: "#/components/schemas/Switches"}
    Switches:
      type: array
      items:
        type: object
        required: [key, summary, default]
        properties: {key: {type: string}, summary: {type: string}, default: {type: string}}
    Example:
      type: object
      required: [id, source, target, origin]
      properties:
        id: {type: integer}
        source: {type: string}
        target: {type: string}
        origin: {type: string}
        document: {type: string}
        context: {type: string}
        position: {type: integer}
        date: {type: string, format: date-time}
        weight: {type: number}
        details: {type: object, additionalProperties: true, description: "Authors, notes, properties and inline codes."}
    Ranges:
      type: array
      items:
        type: object
        required: [start, end]
        properties: {start: {type: integer}, end: {type: integer}}
    Match:
      allOf:
        - $ref: "#/components/schemas/Example"
        - type: object
          required: [score, edits]
          properties:
            score: {type: integer, minimum: 0, maximum: 100}
            penalty: {type: integer}
            edits:
              type: array
              items:
                type: object
                required: [op, source, query, source_at, query_at]
                properties:
                  op: {type: string, enum: [substitute, insert, delete, related, case, number, placeholder, layout]}
                  source: {type: string}
                  query: {type: string}
                  source_at: {type: integer}
                  query_at: {type: integer}
    Hit:
      allOf:
        - $ref: "#/components/schemas/Example"
        - type: object
          description: The marks are the places of the phrase, and aligned are the words that answer to it on the other side.
          properties:
            source_marks: {$ref: "#/components/schemas/Ranges"}
            target_marks: {$ref: "#/components/schemas/Ranges"}
            source_aligned: {$ref: "#/components/schemas/Ranges"}
            target_aligned: {$ref: "#/components/schemas/Ranges"}
    Result:
      type: object
      required: [engine, translations]
      properties:
        engine: {type: string, description: The engine that was asked for.}
        translations: {type: array, items: {$ref: "#/components/schemas/Translation"}, description: "One for each text, or none if there is an error."}
        error: {$ref: "#/components/schemas/Error"}
    Translation:
      type: object
      required: [input, text, engine, confidence, examples, spans, unknown]
      properties:
        input: {type: string}
        text: {type: string}
        engine: {type: string, description: "The engine whose candidate won, or none."}
        seed: {type: string, description: The engine whose translation the engine greedy started from.}
        confidence: {type: number, minimum: 0, maximum: 1}
        examples: {type: array, items: {$ref: "#/components/schemas/Example"}, description: Those that the spans name.}
        spans: {type: array, items: {$ref: "#/components/schemas/Span"}}
        unknown: {$ref: "#/components/schemas/Names"}
        candidates:
          type: array
          items:
            type: object
            required: [text, engine, score, features]
            properties:
              text: {type: string}
              engine: {type: string}
              score: {type: number}
              features:
                type: array
                items: {type: object, required: [name, value], properties: {name: {type: string}, value: {type: number}}}
    Span:
      type: object
      required: [text, start, end, source, source_start, source_end, examples]
      properties:
        text: {type: string}
        start: {type: integer}
        end: {type: integer}
        source: {type: string}
        source_start: {type: integer}
        source_end: {type: integer}
        dictionary: {type: boolean, description: The text comes from a dictionary.}
        examples: {type: array, items: {type: integer}, description: "Ids, the most telling first. A copied word has none."}
        marks:
          description: For each of the examples in turn, the words of its source that the span shares, and those of its target that answer to them.
          type: array
          items:
            type: object
            required: [example, source, target]
            properties:
              example: {type: integer}
              source: {$ref: "#/components/schemas/Ranges"}
              target: {$ref: "#/components/schemas/Ranges"}
        analogy:
          description: "If one equation among three examples gave the span, their ids A, B, C. On both sides, A : B :: C : the span."
          type: array
          minItems: 3
          maxItems: 3
          items: {type: integer}
    Status:
      type: object
      required: [state, step, done, total]
      properties:
        state: {type: string, enum: [idle, running, done, failed, cancelled]}
        step: {type: string}
        done: {type: integer}
        total: {type: integer, description: It is 0 if it is not known.}
        from: {type: string}
        to: {type: string}
        error: {$ref: "#/components/schemas/Error"}
        report:
          description: What a finished training did.
          type: object
          additionalProperties: true
          required: [pairs, skipped, dev_sentences, steps]
          properties:
            pairs: {type: integer}
            dev_sentences: {type: integer}
