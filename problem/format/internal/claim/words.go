package claim

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
)

// Each list holds keys, as heading.Key makes them, between spaces.

// entries give the headings that have a role as a whole.
var entries = []struct {
	role         heading.Role
	clear, vague string
}{
	{heading.Length, " p duration processingtime proctime processtime ptime pt processing runtime jobduration taskduration " +
		"joblength jobtime executiontime machinetime servicetime dauer bearbeitungszeit bearbeitungsdauer duree duracion " +
		"durata duracao durations processingtimes pj pi worktime laufzeit fertigungszeit duur bewerkingstijd " +
		"czastrwania varighet varaktighet kesto длительность 所要時間 処理時間 作業時間 加工時間 加工时间 工时 工数 ",
		" length len time takes dur hours hrs minutes mins seconds secs days lengths times zeit stunden minuten temps heures " +
			"tiempo horas minutos tempo ore minuti tijd uren czas tid время "},
	{heading.Alpha, " alpha α alfa alphas ", " earliness early a aj ai we "},
	{heading.Beta, " beta β betas ", " tardiness tardy lateness late b bj bi wt "},
	{heading.Due, " duedate due commonduedate duetime deadline dueat dueby liefertermin falligkeit falligkeitstermin echeance " +
		"fechadeentrega fechalimite scadenza duedates deadlines duewindow dueon fallig falligam falligkeitsdatum " +
		"datelimite prazo 納期 交期 срок ",
		" d dd cdd termin dj di window lieferdatum endtermin solltermin frist datedelivraison livraison entrega consegna " +
			"datadiconsegna datadeentrega vencimiento delivery deliverby deliverytime shipby needby neededby " +
			"requiredby readyby finishby completeby promised expectedby wantedby doneby neededin neededat neededon " +
			"promisedfor promisedby dataconsegna prazodeentrega plazo plazodeentrega leverdatum levertermijn "},
	{heading.DueFrom, " duefrom windowstart windowfrom windowopen windowopens earliestfinish earliestend earliestcompletion " +
		"earliestdelivery deliverfrom deliveryfrom falligab falligvon terminvon ", ""},
	{heading.DueTo, " dueto windowend windowto windowclose windowcloses latestfinish latestend latestcompletion " +
		"finishnolaterthan nolaterthan notafter latestdelivery deliverto deliveryto deliveruntil falligbis terminbis ", ""},
	{heading.Release, " release releases releasedate releasetime releasedates releasetimes releaseat availablefrom " +
		"earlieststart startnoearlierthan noearlierthan rj readytime readydate readyat readyfrom notbefore startnotbefore startafter arrivaltime freigabe " +
		"freigabetermin freigabedatum verfugbarab fruhesterstart fruhesterbeginn disponibilite disponibledesde " +
		"disponiblele disponibiledal liberacion rilascio ",
		" r ri ready released available availability arrival earliest "},
	{heading.Machine, " machine machines workcenter workcentre workstation maschine maschinen arbeitsplatz maquina macchina maszyna ",
		" line lines resource resources station equipment linie ligne linea anlage ressource recurso productionline "},
	{heading.Quantity, " qty quantity quantities menge anzahl stuckzahl quantite qte qta qtd qtde cantidad quantita quantidade aantal " +
		"ilosc batchsize lotsize losgroße 数量 ", " units pieces pcs parts count amount stuck stk piezas pezzi copies "},
	{heading.Instance, " instance instanceid instanceno instancenumber ", ""},
	{heading.InputPosition, " inputposition ", ""},
	{heading.Version, " cddsolveformat ", ""},
	{heading.Count, " n njobs numjobs jobcount ", ""},
	{heading.Start, heading.Starts, ""},
	{heading.Name, "", " order description artikel teil produkt article commande produit pedido orden producto pieza " +
		"articolo commessa ordine opdracht zlecenie sku wo salesorder purchaseorder productionorder produto prodotto ticket "},
}

const (
	lengthWords = " duration time hours hrs minutes mins seconds dauer zeit duree temps duracion tiempo durata tempo duracao " +
		"duur tijd czas p "
	lengthQualifiers = " est estimated estimate planned plan expected std standard required needed work job task order " +
		"operation op production producao produccion produzione prod of de di du per geplante soll "
	estimateWords = " actual real min max minimum maximum avg average old new ist remaining "
	totalWords    = " total gesamt gesamtzeit gesamtdauer totale totaal overall incl including "
	netWords      = " run running processing proc process proceso machining machine production producao produccion produzione "
	netStems      = " runtime bearbeitung laufzeit "
	pieceWords    = " each ea apiece unit piece pc unitaire unitario "
	speedWords    = " speed throughput output geschwindigkeit leistung durchsatz cadence velocidad "
	cleanupStems  = " clean teardown washdown washup reinig abrust nettoyage limpieza "
	finishedWords = " done cancelled canceled complete completed finished closed shipped erledigt fertig storniert "
	wholeJobWords = " batch lot job order task operation run cycle setup auftrag charge los vorgang commande pedido orden "
	notNouns      = " working work business calendar half the each extra additional period full started " // they lead up to a unit
	spaceWords    = " width height depth thickness diameter dia breite hohe dicke durchmesser largeur ancho "
	cycleWords    = " cycle ct ciclo "
	setupStems    = " setup changeover makeready rust umrust einricht reglage preparacion attrezzaggio omstel insteltijd "
	// otherTimeWords and otherTimeStems mark a time that is not spent on the machine.
	otherTimeWords = " lead wait waiting slack queue start end finish due release arrival delivery ship shipping created " +
		"updated idle down transit available capacity age life late early delay tardiness earliness lateness until left " +
		"stamp zone pickup date completion open close closing opening buffer shift break travel "
	otherTimeStems = " leadtime downtime overtime lieferzeit warte uhrzeit startzeit endzeit puffer vorlauf "
	calendarWords  = " day week month year shift hour tag woche monat schicht jour semaine dia semana d s h w m "

	dueWords      = " due deadline fallig liefertermin echeance "
	fromWords     = " from start earliest min lower begin von ab "
	toWords       = " to until till end latest max upper bis "
	relativeWords = " past over amount balance status factor "
	deliveryWords = " delivery ship shipping dispatch promised promise required requested need needed target "
	dateWords     = " date datum day by "
	releaseWords  = " release ready available arrival "
	leavingWords  = " leaves departs departure pickup collection abfahrt abholung "
	proseWords    = " the we is are for at and to this here please "
	supplyWords   = " material materials parts stock goods kit "
	quantityWords = " qty quantity menge "
	countWords    = " count flag "

	machineWords      = " machine machines maschine "
	machineQualifiers = " allowed eligible possible required assigned name names id no nr number on runs run s "
	equipmentWords    = " oven ovens ofen furnace kiln press printer mixer cell workcell bay cnc "
	toolWords         = " lathe mill cutter laser extruder reactor autoclave washer loom " // as a heading, each may name one machine
	placeWords        = " assigned allocated to on run runs where unit asset "
	yesOrNo           = " yes no y n x true false ja nein oui non si "
	unitWords         = " unit units uom einheit zeiteinheit unite unidad unita currency ccy wahrung devise moneda "
	timeOfDayWords    = " time at by uhrzeit zeit uhr heure hora ora "
	identifierWords   = " number no nr num code id name ref reference "

	sequenceStems = " predecess preceden dependson dependenc prerequis mustfollow blockedby successor vorganger nachfolger "
	stepWords     = " op oper operation step arbeitsgang vorgang "
	outputStems   = " copies cavit kavitat efficien oee yield scrap ausschuss "
	restWords     = " remaining rest restzeit "
	lumpWords     = " flat fixed once lump pauschal pauschale einmalig forfait forfaitaire "
	prepWords     = " prep preparation vorbereitung "

	earlyStems = " earliness early holding storage storing inventory carry staling estoque giacenza lager verfruh fruh avance stockage adelanto " +
		"anticip almacen antecip opslag vroeg wczes "
	lateStems = " tard lateness latecost latepen delay overdue verspat spat verzug retard retraso ritardo atraso demora opozn " +
		"backorder backlog demurrage liquidated konventionalstrafe vertragsstrafe ponale "
	lateWords = " late laat fine fines "

	priceParts    = " cost penal weight kosten strafe gewicht cout custo koszt boete multa damages demurrage ponale "
	notPriceStems = " custom costum pend penc pens feed feet scout "
	priceStems    = " rate fee price coef pen charge "
	gainWords     = " bonus reward incentive pramie "
	worthWords    = " value revenue sales amount total net gross margin profit wert umsatz "
	weightKeys    = " w wj wi prio "
	weightStems   = " alpha beta priorit importance urgency spoil goodwill poids peso "
)

// levelWords are priorities, from the lowest up.
var levelWords = []string{
	" low niedrig basse baja bassa baixa laag ", " medium med normal standard mittel moyenne normale media normaal ",
	" high hoch haute alta hoog ", " urgent critical rush veryhigh dringend urgente ",
}

func among(word, list string) bool { return strings.Contains(list, " "+word+" ") }

func lookUp(words []string) Claim {
	for ; len(words) > 0; words = heading.WithoutSuffix(words) {
		key := strings.Join(words, "")
		if at := heading.NameRank(key); at >= 0 {
			return Claim{Role: heading.Name, rank: at}
		}
		for _, e := range entries {
			switch {
			case among(key, e.clear):
				return Claim{Role: e.role}
			case among(key, e.vague):
				return Claim{Role: e.role, Fit: Vague, rank: heading.LastRank}
			}
		}
	}
	return Claim{}
}

func hasStem(words []string, stems string) bool {
	for stem := range strings.FieldsSeq(stems) {
		if slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, stem) }) {
			return true
		}
	}
	return false
}

func isLate(word string) bool { return among(word, lateWords) }

func hasPrice(words []string) bool {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return hasStem([]string{word}, notPriceStems) })
	key := strings.Join(words, "")
	for part := range strings.FieldsSeq(priceParts) {
		if strings.Contains(key, part) {
			return true
		}
	}
	return hasStem(words, priceStems)
}

// endsInLength recognises a compound such as "Backzeit".
func endsInLength(word string) bool {
	return slices.ContainsFunc([]string{"zeit", "dauer", "tijd", "time"}, func(end string) bool { return strings.HasSuffix(word, end) })
}
