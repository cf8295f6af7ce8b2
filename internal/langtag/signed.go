package langtag

import "strings"

// signLanguages has "sgn", which stands for any, and the ISO 639-3 codes of the sign languages.
const signLanguages = " sgn ads aed aen afg ajs ase asf asp asq asw bfi bfk bog bqn bqy bvl bzs cds csc csd cse csf csg csl csn csq" +
	" csr csx doq dse dsl dsz ecs ehs esl esn eso eth fcs fse fsl fss gds gse gsg gsm gss gus hab haf hds hks hos hps hsh hsl icl" +
	" iks ils inl ins ise isg isr jcs jhs jks jls jos jsl jus kgi kvk lbs lgs lls lsb lsc lsl lsn lso lsp lst lsv lsw lsy lws mdl" +
	" mfs mre msd msr mzc mzg mzy nbs ncs nsi nsl nsp nsr nzs okl pgz pks prl prz psc psd psg psl pso psp psr pys rib rms rnb rsl" +
	" rsm rsn sdl sfb sfs sgg sgx slf sls sqk sqs sqx ssp ssr svk swl syy szs tse tsm tsq tss tsy tza ugn ugy ukl uks vgt vsi vsl" +
	" vsv wbs xki xml xms ygs yhs ysl ysm zib zsl "

// Signed reports whether a tag is that of a sign language, such as gsg or sgn-DE.
func Signed(tag string) bool {
	if i := strings.IndexAny(tag, "-_"); i >= 0 {
		tag = tag[:i]
	}
	return len(tag) == len("sgn") && strings.Contains(signLanguages, " "+strings.ToLower(tag)+" ")
}
