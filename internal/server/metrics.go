package server

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// metrics has no label whose value a client chooses.
type metrics struct {
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
	trainings *prometheus.CounterVec
	handler   http.Handler
}

func newMetrics(s *Server) *metrics {
	m := &metrics{
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "precedent_requests_total", Help: "Requests that have ended."}, []string{"route", "status"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "precedent_request_duration_seconds", Help: "The time of a request, waiting included.",
			Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, 1, 5, 30},
		}, []string{"route"}),
		trainings: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "precedent_trainings_total", Help: "Trainings that have ended."}, []string{"state"}),
	}
	gauge := func(name, help string, value func() int) prometheus.Collector {
		return prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(m.requests, m.durations, m.trainings,
		gauge("precedent_examples", "Examples in all memories.", s.countExamples),
		gauge("precedent_requests_under_way", "Requests that are running or waiting.", s.countRequests),
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	return m
}

func (m *metrics) observe(route string, status int, took time.Duration) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(route).Observe(took.Seconds())
}

func (s *Server) countExamples() (n int) {
	info, _ := s.store.Info() // a failure is for the health check to report
	for _, memory := range info.Memories {
		n += memory.Examples
	}
	return n
}

func (s *Server) countRequests() (n int) {
	for _, lane := range s.lanes[:trivial] {
		n += len(lane.admitted)
	}
	return n
}
