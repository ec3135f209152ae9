package schema

// names are the headings of the jobs' names, in order of preference.
const names = " jobname name taskname job task jobid jobno jobnr jobnumber taskid id ordername orderid orderno ordernumber " +
	"workorder label item product part operation activity auftrag bezeichnung tache nom nombre nome tarea trabajo lavoro tarefa trabalho taak zadanie " +
	"names jobnames ids jobs tasks j jobindex index no nr number i "

const (
	dues = " duedate due commonduedate duetime deadline dueby liefertermin falligkeit falligkeitstermin echeance " +
		"fechadeentrega fechalimite scadenza "
	instances = " instance instanceid instanceno instancenumber "
	starts    = " start starttime starts starttimes begin begintime beginn startzeit debut inicio inizio "
)

// The fields of a job that a shop has.
var (
	Name = declare(Field{Name: "name", Label: "Job name", Key: "name", In: Jobs | Schedules, Alone: true,
		Help: "What the plan calls the job.", Default: "its position in the list",
		Vague: " order description artikel teil produkt article commande produit pedido orden producto pieza " +
			"articolo commessa ordine opdracht zlecenie sku wo salesorder purchaseorder productionorder produto prodotto ticket "})
	Length = declare(Field{Name: "length", Label: "Duration", Key: "p", Kind: Duration,
		Help: "How long the job keeps its machine busy.",
		Clear: " p duration processingtime proctime processtime ptime pt processing runtime jobduration taskduration " +
			"joblength jobtime executiontime machinetime servicetime dauer bearbeitungszeit bearbeitungsdauer duree duracion " +
			"durata duracao durations processingtimes pj pi worktime laufzeit fertigungszeit duur bewerkingstijd " +
			"czastrwania varighet varaktighet kesto длительность 所要時間 処理時間 作業時間 加工時間 加工时间 工时 工数 ",
		Vague: " length len time takes dur hours hrs minutes mins seconds secs days lengths times zeit stunden minuten temps heures " +
			"tiempo horas minutos tempo ore minuti tijd uren czas tid время "})
	Alpha = declare(Field{Name: "alpha", Label: "Early cost", Meaning: "earliness penalty", Key: "alpha", Kind: Rate, Alone: true,
		Help: "What each unit of time costs by which the job ends early.", Default: "--early-cost",
		Clear: " alpha α alfa alphas ", Vague: " earliness early a aj ai we "})
	Beta = declare(Field{Name: "beta", Label: "Late cost", Meaning: "tardiness penalty", Key: "beta", Kind: Rate, Alone: true,
		Help: "What each unit of time costs by which the job ends late.", Default: "--late-cost",
		Clear: " beta β betas ", Vague: " tardiness tardy lateness late b bj bi wt "})
	Penalty = declare(Field{Name: "penalty", Label: "Early and late cost", Kind: Rate, Help: "Both costs in one column."})
	Due     = declare(Field{Name: "due", Label: "Due date", Meaning: "due date", Key: "due_date", Kind: Ending, In: Jobs | Schedules,
		Help: "When the job should end: a date, a time of day, or a time from the start.", Default: "--due-date",
		Clear: dues + "dueat duedates deadlines duewindow dueon fallig falligam falligkeitsdatum datelimite prazo 納期 交期 срок ",
		Vague: " d dd cdd termin dj di window lieferdatum endtermin solltermin frist datedelivraison livraison entrega consegna " +
			"datadiconsegna datadeentrega vencimiento delivery deliverby deliverytime shipby needby neededby " +
			"requiredby readyby finishby completeby promised expectedby wantedby doneby neededin neededat neededon " +
			"promisedfor promisedby dataconsegna prazodeentrega plazo plazodeentrega leverdatum levertermijn " +
			"fechaentrega dataentrega datelivraison leveransdatum leveringsdato toimituspaiva teslimtarihi hatarido delai wanted dispatch dispatchdate ",
		InSchedules: [2]string{dues, " d dd cdd termin "}})
	DueFrom = declare(Field{Name: "due-from", Label: "Due from", Meaning: "start of the due window", Key: "due_from", Kind: Beginning,
		Help: "The beginning of a window in which ending costs nothing.",
		Clear: " duefrom windowstart windowfrom windowopen windowopens earliestfinish earliestend earliestcompletion " +
			"earliestdelivery deliverfrom deliveryfrom falligab falligvon terminvon ",
		InSchedules: [2]string{" duefrom "}})
	DueTo = declare(Field{Name: "due-to", Label: "Due until", Meaning: "end of the due window", Key: "due_to", Kind: Ending,
		Help: "The end of that window.",
		Clear: " dueto windowend windowto windowclose windowcloses latestfinish latestend latestcompletion " +
			"finishnolaterthan nolaterthan notafter latestdelivery deliverto deliveryto deliveruntil falligbis terminbis ",
		InSchedules: [2]string{" dueto "}})
	DueTime = declare(Field{Name: "due-time", Label: "Due time of day", Help: "The time of day beside a due date."})
	Release = declare(Field{Name: "release", Label: "Earliest start", Meaning: "earliest start", Key: "release", Kind: Beginning, Alone: true,
		Help: "The job cannot start before this.", Default: "the start of the plan",
		Clear: " release releases releasedate releasetime releasedates releasetimes releaseat availablefrom " +
			"earlieststart startnoearlierthan noearlierthan rj readytime readydate readyat readyfrom notbefore startnotbefore " +
			"startafter arrivaltime freigabe freigabetermin freigabedatum verfugbarab fruhesterstart fruhesterbeginn " +
			"disponibilite disponibledesde disponiblele disponibiledal liberacion rilascio ",
		Vague: " r ri ready released available availability arrival earliest "})
	ReleaseTime = declare(Field{Name: "release-time", Label: "Earliest time of day", Help: "The time of day beside an earliest start."})
	Machine     = declare(Field{Name: "machine", Label: "Machine", In: Jobs | Schedules | Partners, Alone: true,
		Help: "The machines or groups that can run the job, between commas. In other tables, the machine that the row is about.", Default: "any machine",
		Clear: " machine machines workcenter workcentre workstation maschine maschinen arbeitsplatz maquina macchina maszyna " +
			"wc machinegroup resourcegroup maschinengruppe postedecharge postedetravail centredecharge centredetravail centrodetrabajo " +
			"centrodetrabalho centrodilavoro werkplek stanowisko maskin maskine kone makine makina stroj gep masina станок 機械 設備 设备 机器 ",
		Vague: " line lines resource resources station equipment linie ligne linea anlage ressource recurso gerat betriebsmittel equipement equipo equipamento impianto urzadzenie asset productionline setor sektor poste lijn linha linia linja risorsa ",
		InSchedules: [2]string{" machine machinename machineid machineno machinenumber maschine maquina macchina ",
			" machines line resource workcenter workcentre workstation station processor linie anlage "}})
	Quantity = declare(Field{Name: "quantity", Label: "Quantity", Kind: Amount, Help: "How many pieces the job makes.",
		Clear: " qty quantity quantities menge anzahl stuckzahl quantite qte qta qtd qtde cantidad quantita quantidade aantal " +
			"antal ilosc adet miktar mnozstvi pocetks mennyiseg cantitate количество batchsize lotsize losgroße 数量 ",
		Vague: " units pieces pcs parts count amount stuck stk piezas pezzi copies "})
	Piece = declare(Field{Name: "piece", Label: "Time per piece", Meaning: "time for each piece", Kind: Duration,
		Help: "Times the quantity, it is the length."})
	Speed   = declare(Field{Name: "speed", Label: "Pieces per hour", Kind: Amount, In: Jobs | Machines, Help: "The quantity divided by it is the length."})
	Setup   = declare(Field{Name: "setup", Label: "Set-up time", Meaning: "set-up", Kind: Duration, Help: "It adds to the length, whatever ran before."})
	Cleanup = declare(Field{Name: "cleanup", Label: "Clean-up time", Meaning: "clean-up", Kind: Duration, Help: "It adds to the length, whatever runs next."})
	Done    = declare(Field{Name: "done", Label: "Done, so leave out", Kind: Flag, Help: "A tick leaves the job out of the plan."})
	Status  = declare(Field{Name: "status", Label: "Status", In: Jobs | Schedules, Rule: true, Alone: true,
		Help: "Finished and cancelled jobs are left out. A running job starts at once, on its machine.", Default: "open",
		Clear: " status orderstatus jobstatus opstatus stepstatus operationstatus auftragsstatus statut estado stato situacao stan tila durum stav allapot статус 状態 状态 ",
		Vague: " state zustand stand etat ", InSchedules: [2]string{" status "}})
	Instance = declare(Field{Name: "instance", Label: "Job list", Key: "instance", In: Jobs | Schedules, Alone: true,
		Help: "It splits the table into several job lists.", Clear: instances, InSchedules: [2]string{instances}})
)

// The fields that cddsolve writes for its own readers, and those of schedules.
var (
	InputPosition = declare(Field{Name: "input position", Kind: Internal, Alone: true, Clear: " inputposition ", InSchedules: [2]string{" inputposition "}})
	Count         = declare(Field{Name: "count", Kind: Internal, Clear: " n njobs numjobs jobcount ", InSchedules: [2]string{" n "}})
	Version       = declare(Field{Name: "version", Kind: Internal, Alone: true, Clear: " cddsolveformat ", InSchedules: [2]string{" cddsolveformat "}})
	Start         = declare(Field{Name: "start", Kind: Internal, Clear: starts + "startat startsat ",
		InSchedules: [2]string{starts + "plannedstart scheduledstart ", " s sj from "}})
	End = ofSchedule("end", " end endtime ends endtimes finish finishtime finishtimes completion completiontime "+
		"completiontimes ende endzeit fin plannedend plannedfinish scheduledend scheduledfinish ", " c cj to stop ")
	Rank      = ofSchedule("position", " position pos sequence seq rank step slot reihenfolge permutation joborder jobsequence ", " order ")
	Earliness = ofSchedule("earliness", " earliness early ", "")
	Tardiness = ofSchedule("tardiness", " tardiness tardy lateness late ", "")
	Cost      = ofSchedule("cost", " cost penalty kosten ", "")
	Result    = ofSchedule("result", " result ", "")
	Objective = ofSchedule("objective", " objective obj objectivevalue objval totalcost totalpenalty bestcost optimalcost optimum ", " value total ")
	Bound     = ofSchedule("bound", " bound lowerbound lb bestbound ", "")
	Relaxed   = ofSchedule("relaxed", " relaxed ", "")
	// StartAt is a clock time or a date, which may stand beside Start.
	StartAt   = ofSchedule("start_at", " startat startsat startdate startday startdatetime startdatum datededebut fechadeinicio ", "")
	EndAt     = ofSchedule("end_at", " endat endsat enddate endday enddatetime finishdate enddatum datedefin fechadefin ", "")
	DueAt     = ofSchedule("due_at", " dueat ", "")
	DueFactor = ofSchedule("due_factor", " duefactor duedatefactor ", " h ")
	DueWindow = ofSchedule("due_window", " duewindow ", "")
	Unit      = ofSchedule("time_unit", " timeunit ", "")
)

func ofSchedule(name, plain, vague string) Role {
	return declare(Field{Name: name, Kind: Internal, In: Schedules, InSchedules: [2]string{plain, vague}})
}
