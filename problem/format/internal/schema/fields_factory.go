package schema

import "github.com/cddsolve/cddsolve/problem"

// The fields of a job that only a factory has.
var (
	Order = declare(Field{Name: "steps-of", Label: "Order", Meaning: "order", Rule: true,
		Help: "Rows with the same order are its steps. Without a step column they run in row order."})
	Choices = declare(Field{Name: "machines-of", Label: "Job with a row for each machine", Rule: true,
		Help: "Rows with the same text here are one job, which runs on one of their machines."})
	OtherMachines = declare(Field{Name: "other-machines", Label: "Alternative machine", Meaning: "other machines",
		Help: "More machines that can run the job, in the same time."})
	Step = declare(Field{Name: "step", Label: "Step", Rule: true,
		Help: "Steps run by rising number. Rows with the same number are alternative machines, unless they name different operations.",
		Clear: " step steps stepno stepnr stepnum stepnumber stepid stepindex stepseq stepsequence steporder opseq opsequence opno opnr opnum " +
			"opnumber oporder opindex operationno operationnr operationnum operationnumber operationseq operationsequence operationindex " +
			"operationorder opernum operseq routingstep routestep processstep routingseq schritt arbeitsschritt schrittnr vorgangnr " +
			"vorgangsnr vorgangsnummer arbeitsgangnr arbeitsfolge avo afo agnr etape noetape paso etapa passo stap steg trin krok vaihe " +
			"шаг 工順 工序号 ",
		Vague: " seq sequence seqno sequenceno sequencenumber op oper opid stage phase fase folge reihenfolge ag vorgang arbeitsgang " +
			"secuencia sequenza sequencia volgorde volgnummer kolejnosc 工序 工程 "})
	Operation = declare(Field{Name: "step-name", Label: "Operation", Meaning: "name of the step", Rule: true,
		Help: "What the plan calls the step.", Default: "its number"})
	After = declare(Field{Name: "after", Label: "After", Meaning: "jobs that end first", Rule: true, Alone: true,
		Help: "The jobs or orders that must end before this one starts, between commas.",
		Clear: " after afterjob afterjobs aftertask afterorder comesafter runsafter follows follow pred preds precededby previousjob " +
			"prevjob previoustask previousoperation previousop prevop depends deps waitsfor waitfor apres despuesde dopo depoisde " +
			"erstnach nachauftrag voorganger voorgangers poprzednik efter dependede dependde dipendeda после 先行 前置 ",
		Vague: " requires needs previous prev prior nach na tras apos "})
	Before = declare(Field{Name: "before", Label: "Before", Meaning: "jobs that wait for it", Rule: true, Alone: true,
		Help:  "The jobs or orders that cannot start until this one has ended.",
		Clear: " before beforejob comesbefore precedes followedby nextjob nexttask nextoperation nextop succ avant antesde primadi opvolger nastepnik ",
		Vague: " next then blocks feeds feedsinto goesinto parent parentorder parentjob usedin vor danach suivant siguiente successivo "})
	ID = declare(Field{Name: "job-key", Label: "Key for After", Meaning: "key of the job", Rule: true,
		Help: "What After and Before call this job, if that is not its name."})
	Wait = declare(Field{Name: "wait", Label: "Wait after", Meaning: "wait after the job", Kind: Duration, Rule: true,
		Help: "Time that must pass after this job or step before the next starts, such as for drying."})
	Lag = declare(Field{Name: "wait-before", Label: "Wait before", Meaning: "wait before the job", Kind: Duration, Rule: true,
		Help: "Time that must pass before this job or step, once those ahead of it have ended."})
	Outside = declare(Field{Name: "outside", Label: "Done outside", Kind: Flag, Rule: true,
		Help:  "A tick says that the step needs none of the machines, so its length is a wait.",
		Clear: " outside doneoutside external extern externe externo esterno outsourced subcontract subcontracted fremd fremdvergabe soustraitance "})
	Family = declare(Field{Name: "family", Label: "Family", Meaning: "family",
		Help: "What the machine must be set up for, such as a colour. The changeover table speaks of these.",
		Clear: " family families productfamily setupfamily setupgroup setupclass changeovergroup changeoverfamily familie produktfamilie " +
			"rustfamilie rustgruppe famille familia famiglia rodzina "})
	Group = declare(Field{Name: "group", Label: "Work centre", Meaning: "group of machines", In: Jobs | Machines, Rule: true,
		Help: "The group that a machine belongs to. A job that names it may run on any of its machines.",
		InPartners: " group groups machinegroup resourcegroup workcenter workcentre workcenterid workcentreid wc type machinetype kind class " +
			"pool department dept area cell gruppe maschinengruppe arbeitsplatzgruppe typ maschinentyp kostenstelle bereich groupe " +
			"postedecharge centredecharge centredetravail atelier ilot grupo centrodetrabajo centrodetrabalho tipo gruppo " +
			"centrodilavoro reparto groep werkplek grupa gniazdo grupp "})
	HardDeadline = declare(Field{Name: "hard-deadline", Label: "Hard deadline", Meaning: "hard deadline", Kind: Ending, Rule: true, Alone: true,
		Help: "The job must end by then, whatever that costs. A yes makes its due date hard.",
		Set:  (*problem.Factory).SetDeadline, Get: (*problem.Factory).Deadline,
		Clear: " harddeadline mustnotbelate neverlate cannotbelate cantbelate maynotbelate nolate mustbeontime dropdead dropdeaddate " +
			"mustfinishby mustendby mustshipby mustbedoneby fixtermin hartefrist hartertermin ausschlussfrist ",
		Vague: " hard ishard strict mandatory imperatif "})
	FixedStart = declare(Field{Name: "fixed-start", Label: "Fixed start", Meaning: "fixed start", Kind: Beginning, Rule: true, Alone: true,
		Help: "The job starts exactly then.", Set: (*problem.Factory).SetPin, Get: (*problem.Factory).Pin,
		Clear: " fixedstart muststart muststartat muststarton pinnedat pinnedto fixedat lockedat fixstart feststart startfix "})
	Locked = declare(Field{Name: "locked", Label: "Locked", Kind: Flag, Rule: true,
		Help:  "Only the jobs with a tick keep their fixed start.",
		Clear: " locked lock pinned pin frozen freeze fixiert eingefroren verrouille fige bloqueado fijado bloccato vastgezet ",
		Vague: " fixed firm fix fest fixe fijo fisso vast gesperrt "})
	QuantityDone = declare(Field{Name: "quantity-done", Label: "Quantity done", Meaning: "quantity done", Kind: Amount, Alone: true,
		Help:  "Only the rest is planned, with no set-up.",
		Clear: " quantitydone produced made fabricado fabricados producido produzido madesofar donesofar gutmenge istmenge fertigmenge ruckgemeldet gefertigt produziert "})
	PercentDone = declare(Field{Name: "percent-done", Label: "Per cent complete", Meaning: "share that is done", Kind: Amount, Alone: true,
		Help:  "The same as a share of the job.",
		Clear: " percentcomplete progress fortschritt fertigstellungsgrad avancement progreso progresso avanzamento voortgang postep "})
	BatchSize = declare(Field{Name: "batch-size", Label: "Batch size", Meaning: "size of a load", Kind: Amount,
		Help: "How many pieces go into one load. The number of loads is rounded up.",
		Clear: " loadsize maxbatch maxbatchsize maxload batchcapacity ovencapacity batchqty batchquantity chargengroße chargengrosse " +
			"chargenmenge ansatzgroße tailledelot tailledulot tamanodelote tamanodellote tamanhodolote dimensionelotto batchgrootte "})
	Load     = declare(Field{Name: "batch-time", Label: "Time per batch", Meaning: "time for each load", Kind: Duration, Help: "Times the number of loads, it is the length."})
	Priority = declare(Field{Name: "priority", Label: "Priority",
		Help: "Without costs it is the late cost: low, medium, high or urgent, or a rank such as P1.",
		Clear: " priority prio pri prioritat priorite prioridad priorita prioridade prioriteit priorytet prioritet prioriteetti " +
			"dringlichkeit urgence urgencia urgenza приоритет 優先度 优先级 ",
		Vague: " rank rang urgency importance "})
)

// The fields of a machine.
var (
	Hours = declare(Field{Name: "working-hours", Label: "Working hours", Meaning: "working hours", In: Machines | Calendar,
		Help: "Such as Mon-Fri 06:00-14:00.", Default: "--hours",
		InPartners: " workinghours workhours hours openinghours operatinghours availablehours workingtime workingtimes shift shifts shifthours " +
			"shiftpattern shifttimes availability calendar open arbeitszeit arbeitszeiten betriebszeit betriebszeiten schicht schichten " +
			"schichtzeiten schichtmodell horaire horaires heuresdetravail horario horarios turno turnos orario orari turni werktijden " +
			"orariodilavoro horariodetrabalho horariodetrabajo horairesdetravail horairesdouverture offnungszeiten werktijd godzinypracy arbetstid "})
	ExtraHours = declare(Field{Name: "extra-hours", Label: "Extra hours", Meaning: "extra hours", In: Machines,
		Help: "Dated spans, such as 2027-03-06 06:00-12:00.",
		InPartners: " extrahours extra extrashift extrashifts overtime additionalhours uberstunden sonderschicht sonderschichten " +
			"zusatzschicht zusatzschichten zusatzzeiten mehrarbeit heuressupplementaires heuressup horasextra horasextras straordinari " +
			"straordinario overuren nadgodziny "})
	DaysOff = declare(Field{Name: "days-off", Label: "Days off", Meaning: "days off", In: Machines,
		Help: "Dates on which the machine does not work.",
		InPartners: " daysoff dayoff off closed closedon closeddays holiday holidays nonworkingdays freietage ruhetage feiertage " +
			"schließtage joursferies joursfermes fermeture festivos diaslibres feriados chiusura vrijedagen dniwolne "})
	Mounted = declare(Field{Name: "mounted", Label: "Mounted", Meaning: "mounted family", In: Machines,
		Help: "The family that the machine is set up for at the start.", Default: "its first job needs no changeover",
		InPartners: " mounted setupfor loaded initialstate gerustet gerustetfur rustzustand monte montado montato "})
	Products = declare(Field{Name: "products", Label: "Products", In: Machines,
		Help: "What the machine can make, between commas.", Default: "everything",
		InPartners: " products product canmake canrun makes allowedproducts eligibleproducts compatibleproducts items parts skus families " +
			"capabilities produkte artikel produits articles productos produtos prodotti producten produkty "})
	Copies = declare(Field{Name: "machine-count", Label: "Number of machines", Meaning: "number of machines", In: Machines, Kind: Amount,
		Help: "How many like machines the row stands for.", Default: "one",
		InPartners: " numberofmachines machinecount noofmachines nummachines parallelmachines count qty quantity howmany anzahl " +
			"anzahlmaschinen nombredemachines cantidad numerodemaquinas quantita aantal "})
)

// The fields of a changeover, and of a row of the calendar.
var (
	From = declare(Field{Name: "from", Label: "From", In: Changeovers | Calendar,
		Help: "The family that ran last, or any. In the calendar, when the span begins.",
		InPartners: " from opens previous prev current old outgoing last start begin begins starts von ab vorher beginn anfang de depuis debut " +
			"precedent desde inicio origen anterior da dal dalle inizio van vanaf z od fran fra alkaen из 前 "})
	To = declare(Field{Name: "to", Label: "To", In: Changeovers | Calendar,
		Help: "The family that runs next, or any. In the calendar, when the span ends.",
		InPartners: " to closes next new incoming following end ends until till finish nach auf zu bis nachher ende a vers au fin suivant jusqua " +
			"hasta hacia destino siguiente para ate fim al alle fine naar tot einde eind na do til slut в 後 "})
	ChangeTime = declare(Field{Name: "change-time", Label: "Time", Meaning: "changeover time", In: Changeovers, Kind: Duration,
		Help: "How long the changeover takes."})
	ChangeCost = declare(Field{Name: "change-cost", Label: "Cost", Meaning: "changeover cost", In: Changeovers, Kind: Amount,
		Help: "What the changeover costs.", Default: "--changeover-cost"})
	What = declare(Field{Name: "what", Label: "What", Meaning: "thing that changes", In: Changeovers,
		Help:       "The column of the jobs that this row speaks of, where several things can change.",
		InPartners: " what whatchanges attribute property characteristic feature was merkmal quoi attribut que atributo cosa attributo wat kenmerk "})
	Date = declare(Field{Name: "date", Label: "Date", In: Calendar, Help: "The day of a holiday, a stop or a shift.",
		InPartners: " date dates day datum tag jour fecha dia data giorno dag dzien дата 日付 日期 "})
	Reason = declare(Field{Name: "reason", Label: "Kind", Meaning: "kind of entry", In: Calendar,
		Help: "Holiday, shift, or the reason for a stop, such as service.",
		InPartners: " kind type cause reason event entry what category status art typ grund ereignis motif raison evenement tipo motivo evento " +
			"causa soort reden rodzaj powod "})
)
