// Words that are not names, in the main European languages, Japanese and Chinese.
import { plainWords, wordList } from '../../words/word-list.js';

const isListedRole = wordList(`
  abogada abogado accountant adiunkt adjoint adjointe adjunct admin administrator adviser adviseur advisor advocate
  advokat agent aide alcalde alcaldesa alderman alumna alumnus ambassador analyst apprentice architect archivist arzt
  arztin asesor asistente assegnista assessore assistant assistante assistent assistentin assistenz assoc associate
  associato asst asystent attendant attorney auditor auxiliar avocat avocate avvocato azubi barrister becario
  beisitzer beisitzerin bestuurslid bestyrelsesmedlem bookkeeper buchhaltung bursar buyer candidate cantor captain
  caretaker cashier catedratico ceo cfo chair chairman chairperson chairwoman chancellor chaplain charge chargee chef
  chefarzt chercheur chercheuse chief churchwarden cio cleaner clerk coach cofounder commissaris commissioner
  comptable concejal concejala conseiller conseillere consigliere consultant controller convenor coo cook coordenador
  coordenadora coordinador coordinadora coordinator councillor councilman councilmember councilor councilwoman counsel
  counsellor counselor cto curate curator custodian deacon dean deken demonstrator dentist depute deputee deputy
  designer developer diputada diputado directeur director directora directrice diretor diretora direttore direttrice
  docent docente doctor doctoral doctorant doctorante doktorand doktorandin doktorant dottoranda dottorando doutorando
  dozent driver dyrektor economist editor educator elder elnok emerita emeritus empfang engineer enseignant
  enseignante epidemiologist estudiante etudiant etudiante executive expert facilitator fellow fondateur formand
  formann forskare forsker founder gerant gerente gestionnaire governor graduate hausmeister head headmaster
  headmistress headteacher hilfskraft hod hoogleraar hygienist igazgato imam ingeniero ingenieur ingenieure inhaber
  inhaberin inspector instructor instruktor intern investigador investigadora investigator janitor jefa jefe johtaja
  kassenwart kasserar kasserer kassier kassierer kassor kierownik lawyer lead leader lecturer ledamot lektor liaison
  librarian lid maire maitre manager mayor mechanic member membre mentor mestrando minister moderator musician
  naestformand nestleder nurse obmann officer onderzoeker operator opettaja optometrist ordforande ordforer ordinario
  organiser organist organizer owner paralegal paramedic paraprofessional partner pastor pediatrician penningmeester
  peon pesquisador pesquisadora pfarrer pfarrerin pharmacist phd physician physiotherapist planner porter postdoc
  postdoctoral practitioner predseda president presidente prezes priest principal producer profesor profesora
  professeur professeure professor professora professore programmer promovendus provost psychologist puheenjohtaja
  rabbi reader receptionist rector reditel reditelka referent referentin registrar representante representative
  researcher responsabile responsable revisor ricercatore ricercatrice schatzmeister scholar scientist secretaire
  secretaria secretario secretaris secretary segretaria segretario sekretaer sekretariat sekretarz sekreter sekreterar
  sekreterare senator sexton sihteeri sindaco skarbnik socio solicitor speaker specialist specjalista stagiaire
  starosta statistician stenographer stipendiat storeman strategist student styremedlem superintendent supervisor
  suppleant surgeon tajemnik tanar teacher technician technicien technicienne technologist tecnica tecnico tesorero
  tesoriere tesoureiro therapist trainee trainer trainerin treasurer tresorier tresoriere trustee tutkija tutor typist
  ucitel ucitelka undergraduate underviser varamedlem vedouci vereador verger veterinarian vicar vice vicepresidente
  vocal volunteer vorstand vp warden webmaster wethouder worker writer директор доцент заведующий инженер начальник
  преподаватель профессор руководитель сотрудник
  actor actress artist chauffeur detective electrician explorer inventor journalist machinist photographer pianist
  plumber promoter rep reporter salesman salesperson saleswoman spy stewardess vet waiter waitress
`);

/** Languages that join their words make a role of anything by its ending. */
const ROLE_ENDING =
  /(?:(?:leiter|fuhrer|arbeiter|berater|lehrer|sekretar|professor|anwalt|vertreter|direktor|erzieher|pfleger|koordinator|techniker|burgermeister)(?:in)?|leitung|vorsitzender?|beauftragter?|angestellter?|manager|assistente?|(?:kassen|sport|jugend|presse|platz|gerate|zeug)wart(?:in)?|voorzitter|medewerker|leider|leder|ledare|konsulent|radgiver|ingenior|[lg]aerer|larare|..chef|sjef|ologist)$/;
const EASTERN_ROLE =
  /教授|講師|讲师|助教|助手|助理|研究[員员生]|主任|[院所部課课室科処处会會社校系局組组係市町][長长]|主席|秘[書书]|[経经]理|工程[师師]|技[師術术][員员]?|博士|[修硕碩][士]|学生|本科|理事|[委議议職职教][員员]|主[査事管幹]|取締役|代表|顧問|顾问|[书書][记記]|总监|教[师師諭]|교수|연구원|과정/;

export const isRoleWord = (plain: string) => isListedRole(plain) || ROLE_ENDING.test(plain);

/** Whether a text names a job or an office. */
export const namesRole = (text: string) => EASTERN_ROLE.test(text) || plainWords(text).some(isRoleWord);

export const isUnitWord = wordList(`
  abteilung academy accounting accounts administration admissions afdeling agency amt area association avdeling
  avdelning bereich board branch bureau campus center centre clinic club college commission committee company
  corporation council departamento departement department dept dipartimento direction directorate division dzial ecole
  einkauf engineering equipe escola escuela fachbereich facilities facolta faculdade facultad faculte faculteit
  faculty fakulta fakultat finance foundation fraktion fraktsioon fundacao fundacion gemeinde gmbh gobierno government
  group hochschule hospital hr inc institut institute institutionen instituto institutt istituto katedra kommune lab
  laboratoire laboratories laboratorio laboratory lehrstuhl library llc llp logistics ltd maintenance marketing
  ministerio ministry movimento movimiento municipality oddeleni office operations parliament partei parti partido
  partij partito payroll personnel pole prefeitura procurement purchasing referat sales school section senado senate
  service services servizio society stiftung stores studies team ufficio unit universidad universidade universita
  universitat universite universiteit universitet university univerzita uniwersytet ustav verein vertrieb verwaltung
  wydzial zaklad институт кафедра отдел университет
`);

const EASTERN_UNIT = /(?:[部課课科室系院所局处係]|大[学學]|中心|センター|専攻|講座|分野|部門|グループ|公司|会社)$/;

/** Whether a text names a department or an institution. */
export const namesUnit = (text: string) => EASTERN_UNIT.test(text) || plainWords(text).some(isUnitWord);

/** Articles, pronouns and prepositions, but for those that stand in names or are given names somewhere, as "Una" and "Can" are. */
export const isGrammarWord = wordList(`
  about after all alla and any as at att au auf aus aux av avec be been before between but by com como
  dans degli delle dem dla een ein eine en est et for fra from fur has have here how if il in into is ist it its
  les mais mas mehr met mit more naar nach nas no nos nossa nosso nostri nostro not notre nous now nuestra nuestro
  nuestros och of og on ons onze or oraz os oss our out over para plus por pour pro que qui sie sind sobre sono sur
  than that the their these this those til uber un und under une uns unser unsere up us vare vom voor
  votre vous was we what when where which who why wie wij wir with your zum zur
`);

const isListedCommonWord = wordList(`
  abstract academic academics access accommodation account accueil action active activities activity actualites
  address admin adult adults advanced advice advisory affairs affiliate affiliated agenda agriculture aid aktuality
  aktualnosci aktuelles alliance alumni analysis anfahrt animal annuaire annual ansatte ansprechpartner apotheke app
  application applications applied apply appointment appointments architecture archive archives areas army art article
  articles arts assembly assessment assistance associates athletes athletic athletics audio auditorium author authors
  available avenue award awards ayuntamiento bachelor back background ballet bank bar baseball based basic basketball
  beach behavior behaviour benefits beratung best bestuur big bio biography biology blog book books box boys brain
  brand breakfast budget building bus business buy cafe cafeteria calendar call calle cancer capital card care career
  careers cart casa case catalog categories category cell central centro certificate chapel chapter chemical chemistry
  chiesa child children choir christmas church city civil class classes cleaning click client clients climate clinical
  close cloud club coaches code coffee colegio collaborators collection collections comment comments commerce
  commercial committees communication communications community complex compliance computer computing comune concert
  conference connect conseil constituency consulting consumer contact contacto contacts contato contatti content
  control cookie cookies copyright core corporate counseling counselling country county course courses court creative
  credit crisis cultural culture current curriculum custom customer customers cv daily dance data database date
  datenschutz dati datos day deep degree delivery democratic dental departments description design desk detail details
  digest digital dining directions directors directory discover discovery disease distinguished district diversity
  doctors document documents donate download downloads drama drive driving early earth east eastern ecology economic
  economics economy edit editorial education educational eglise electric electrical elementary email emergency emeriti
  employee employees energy engineers english enquiries enter enterprise entry environment environmental equipa
  equipment equipo estate ethics evening event events exam exchange experience explore ext extension external facebook
  faculties family faq faqs farm fax featured features federal fees fellows female festival field file files film
  filter financial find fine fire first fitness floor follow food football foreign form former forms forschung forum
  free friday friends front full fund funding future gallery game games garden gardens gemeente gender general
  geography get gift girls github give giving global golf google governance government governors grade graduates
  grants great groups grupo gruppe gruppo guest guidance guide gym haus health healthcare help helpdesk heritage high
  higher highlights highway history hjem holiday home homepage honorary hopital hospital hostel hotel hotline hours
  house housing hub human image images imaging impact impressum inclusion independent index industrial industry info
  information infrastructure inicio innovation instagram instructors insurance integrated intelligence interest
  interests internal international internet intro investment involved island issue issues items job jobs join journal
  jugend junior justice kerk key kids kinder kindergarten kirche kitchen klinik kontakt kontakty krankenhaus labour
  landscape language languages last latest law leadership learn learning lectures lees legacy legal legales lehre
  leisure les lessons level liberal life lifestyle light line link linkedin links list literacy literature live local
  location locations log login lunch machine mail main mairie maison male management manufacturing map maps marine
  market married master masters material materials math mathematics maths mechanical media medical medicine meer meet
  meeting meetings members membership membres membros mental mentions menu mer message methods middle miembros
  migration military ministries mission mitglieder mobile model models modern molecular monday month morning museum
  music name national natural nature network networks neuroscience new news newsletter next nieuws night none north
  northern notes notice noticias notruf number nursery nursing nutrition nyheter ocean officers offices official old
  onderzoek online open opening opportunities oral order organic organization other others outdoor outreach overview
  pages pagina paper papers parent parents parish parliament part partners party past pastoral patient patients
  pavilion pdf people perfil performance person personal pesquisa pharmacy philosophy phone photo photos physical
  physics place plan planning plans plant platform plaza please police policies policy political politics polizei pool
  portal portfolio position positions post postdocs posts power pracownicy practice praxis preschool presentations
  press previous primary print printing privacy private pro process product products professional professors profile
  profiles program programme programmes programs project projects projekt property public publications purchase
  quality quantum question questions quick radio rathaus raum read reading real recent reception recherche records
  recreation recruitment region regional register related release repair report reports request rescue research
  researchers residence residential resource resources restaurant results resume retail retired review reviews ricerca
  risk road robotics role room rua rue rules rural safety saturday savoir scheda schedule scholars scholarship schools
  schule science sciences scientific screening scuola search second secondary security seite select selected seminar
  send senior seniors series server share shop show siamo sign site sitemap skills skip skola skole small smart soccer
  social software solar solution solutions source south southern space spanish special speech spital sport sports
  sprechzeiten square stadium stadt staff standard start startseite state statement states statistics status steering
  store stories strasse strategic strategy street strona structure students studio study subject submit subscribe
  success suche suite summary summer sunday supply support surgery sustainability swimming system systems szkola talk
  talks tax teachers teaching teams tech technical technologies technology tel telefon telephone television tennis
  term termine terms test testing theater theatre theory therapy thesis thursday ticket time tips title today tools
  top topics total tour tourism tower town trade traffic training transfer transport travel treasury trust trustees
  tuesday tutors twitter type union united update updates upper urban user utilities vacancies vacancy vacant valley
  value values vehicle ver verein vice video videos view views village ville virtual vision visit visiting visitors
  visual vitae voir volleyball volunteers warehouse waste water way wealth web webpage website wednesday week weekly
  weitere welcome wellbeing wellness western wiecej wildlife wing wireless women work working works workshop world
  worship writing year years youth youtube zentrum zone
`);

const COMMON_ENDING =
  /.{3}(?:tions?|sions?|ments?|olog(?:y|ie|ia)|ities|ity|ness|ships?|ical|ional|ives?|ics|isms?|ances?|ences?|graphy|ungen|[^aeiouyhj]ung|schaft|keit|ciones|cion|cao|coes|zion[ei]|dades?|dad|iques?|mento|miento)$/;

/** Words that pages often write with capitals, in menus and headings. */
export const isCommonWord = (plain: string) => isListedCommonWord(plain) || COMMON_ENDING.test(plain);

export const EASTERN_COMMON =
  /研究|[学學][生院部科术術校会年位]|大[学學]|教[育授员員师学]|首[页頁]|[联聯][系絡络]|[简簡]介|介[绍紹]|[紹]介|新[闻聞]|通知|公告|[项項]目|成[员員果]|[团團][队隊]|人[员員才]|[论論]文|中[心文国]|方[向法式案]|更多|[详詳][情細细]|[电電][话話子気]|[邮郵][箱件便]|地址|住所|姓名|氏名|名前|[职職][称務务位名員]|所属|担当|[専专][門业攻]|情報|信息|[关關]于|我们|概[要况]|案内|一覧|[业業][績务務]|活[动動]|工[程作学]|技[术術]|管理|服务|[产製商][品]|日本|博士|[硕修]士|[毕卒][业業]|招[生聘]|[课課]程|[实実][验験]|[事総][務]|営業|[年月日][度]|[都道府県省市区]$/;

const isPeopleWord = wordList(`
  abgeordnete alumni annuaire ansatt ansatte ansprechpartner attorneys beschaftigte bestuur bestyrelse bestyrelsen
  board clenove clergy coaches commissioners committee concejales conseillers consiglieri councillors councilors
  deputes deputies diputados directorio directors directory diretoria dirigenti docente docentes docenti elus
  employees equipa equipe equipo faculty fellows governors hallitus henkilokunta henkilosto instructors integrantes
  kadra kollegium lawyers leadership lecturers leden lide medarbeidere medarbejdere medarbetare medarbetarna
  medewerkers member members membership membres membri membros miembros mitarbeitende mitarbeiter mitarbeiterinnen
  mitglieder mps munkatarsak officers people person personal personale persone personen personnel pesquisadores
  pessoas phonebook postdocs pracownicy profesores professores professors representatives researchers roster rubrica
  scientists senators staff students styrelse styrelsen styret teachers team trombinoscope trustees tutors tym
  volunteers vorstand vorstandschaft vorstandsmitglieder who zamestnanci zespol преподаватели состав сотрудники
`);

/** Whether a title or heading announces people. */
export const announcesPeople = (text: string) =>
  /メンバー?|スタッフ|教[員员師师]|成[员員]|[团團][队隊]|人[员員]|[職职][員员]|名簿|[师師][资資]|議員|役員|구성원/.test(
    text,
  ) || plainWords(text).some(isPeopleWord);

const isResultWord = wordList(`
  found hits match matches matching result results search showing ergebnis ergebnisse suche suchergebnis suchergebnisse
  treffer resultat resultats resultado resultados risultati risultato resultaat resultaten zoekresultaten resultater
  sokresultat wyniki vysledky hakutulokset результаты
`);
const CONTACTS_HEADING =
  /^(?:(?:our|key|all|your) )?(?:contacts?(?: us| details| information| list)?|about us|get in touch|(?:tele)?phone (?:list|book)|kontakte?|contactos?|contatti|contatos?|telefonliste)$/;

/** Whether a heading only says that a list follows, as "3 results" and "Contact us" do. */
export function announcesList(text: string): boolean {
  const words = plainWords(text);
  return /[検搜]索|結果|结果/.test(text) || words.some(isResultWord) || CONTACTS_HEADING.test(words.join(' '));
}

const isOtherSubject = wordList(`
  articles bibliography blog books calendar catalog catalogue events news newsletter newsletters papers posts products publications
  recipes reviews shop talks testimonials aktuelles nachrichten neuigkeiten produkte publikationen termine veranstaltungen
  actualites evenements produits eventos noticias productos produtos publicaciones publicacoes eventi notizie prodotti pubblicazioni
  nieuws producten publicaties nyheder nyheter produkter aktualnosci publikacje aktuality publikace новости публикации
`);

/** Whether a title announces news, publications or goods. */
export const announcesOtherThings = (text: string) =>
  /ニュース|お知らせ|新[闻聞]|[论論]文|業績|[产製商]品/.test(text) || plainWords(text).some(isOtherSubject);

/** Whether a text stands where a name would, for a post that nobody holds. */
export const isPlaceholder = (text: string) =>
  /^\W*(?:(?:currently |position |poste? )?vaca\p{L}+|(?:zur ?zeit |derzeit )?vakant|unbesetzt|(?:now |we.re )?hiring|open position|tb[acd]|n\. ?n\.?|n\/a|to be \p{L}+|your name\b.*|欠員|待[补定]\p{L}?|暂无|募集中|空缺)\W*$/iu.test(
    text,
  );
