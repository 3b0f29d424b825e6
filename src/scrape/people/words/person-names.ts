// Common names, as evidence only: a name that is in no list is still found by its shape and its place on the page.
import { wordList } from '../../words/word-list.js';

export const isGivenName = wordList(`
  aaron abby abdul abdullah abel abhishek abigail abraham achim ada adam adel adela adele aditi aditya adnan adolfo
  adrian adriana adriano adrien adrienne agata agathe agnes agnieszka agustin ahmad ahmed aidan aileen aimee aisha
  ajay akash akiko akira alain alan alana alastair alba albert alberto aldo alec alejandra alejandro aleksander
  aleksandra alena ales alessandra alessandro alessia alessio alex alexa alexander alexandra alexandre alexandru
  alexei alexey alexis alfonso alfred alfredo ali alice alicia alicja alina aline alireza alisa alison alistair allan
  allen allison alma alois alvaro alvin alyssa amal amalia amanda amber amelia amelie amin amina amir amit amy ana
  anais anand anastasia anders andras andre andrea andreas andrei andreia andrej andres andrew andrey andrzej andy
  aneta angel angela angelica angelika angelina angelo angie angus anil anita anja anjali anke ankit ann anna annalisa
  anne anneke annette annie annika anouk anthony antje antoine anton antonella antoni antonia antonin antonio antony
  antti anu april arash ariana ariane ariel arjan arjun arkadiusz arlene armando armin arnaud arne arno arnold arthur
  artur arturo arun arvind asa asha ashish ashleigh ashley ashok astrid attila aude audrey aurelie aurelien aurora
  austin ava axel ayse balazs baptiste barbara barbora barry bart bartlomiej bartosz bas bastian beata beate beatrice
  beatriz becky belen belinda ben benedict benedikt bengt benjamin benoit bente bernadette bernard bernardo bernd
  bernhard bert bertrand beryl beth bethany betsy bettina betty beverley beverly bianca bilal bill billy birgit
  birgitta birgitte bjarne bjorn blair blake blanca bob bobby bogdan bonnie boris bozena brad bradley bram brandi
  brandon brenda brendan brent brett brian brianna bridget brigitte britta brittany brooke bruce bruno bryan bryce
  byron caio caitlin caleb callum calvin cameron camila camilla camille candace candice cara carina carl carla carlo
  carlos carly carmen carol carola carole carolin carolina caroline carolyn carrie carsten casey caspar cassandra
  cassie catalina catarina caterina catherine cathy cecile cecilia cedric celeste celia celine cesar cesare chad
  chandra chantal charlene charles charlie charlotte chelsea cheryl chiara chloe chris christa christel christian
  christiane christie christin christina christine christoph christophe christopher christos christy chuck cindy
  cinzia claire clara clare clarence claude claudia claudio claus clayton clemens clement cliff clifford clint clive
  cody colette colin colleen connie connor conor conrad constance constantin cora corey corinna corinne cornelia cory
  courtney craig cristian cristiana cristina crystal csaba curtis cynthia cyril daan dag dagmar daisuke daisy dale
  dalia damian damien damon dan dana daniel daniela daniele danielle danilo danny danuta daphne daria dario dariusz
  darlene darrell darren darryl dave david davide dawid dawn deanna debbie debora deborah debra deepa deepak deirdre
  delphine denis denise dennis derek derrick desiree desmond detlef devin diana diane dianne didier diego dieter
  dietmar dimitri dimitrios dimitris dina dinesh diogo dirk divya dmitri dmitry dolores domenico dominic dominik
  dominika dominique don donald donna dora doreen doris dorota dorothea dorothy doug douglas drew duane duncan dustin
  dwayne dwight dylan earl ed eddie edgar edith edmund edoardo eduard eduardo edward edwin edyta eileen einar eirik
  ekaterina elaine eleanor elena eleni eleonora eli eliana elias elijah elin elisa elisabeth elisabetta elise eliska
  eliza elizabeth elke ella ellen ellie elliot elliott elodie els elsa elvira elzbieta emanuel emanuela emanuele emil
  emilia emilie emilio emily emma emmanuel emmanuelle emre enrico enrique enzo eric erica erich erick erik erika erin
  ernest ernesto ernst erwin espen esteban estelle esther ethan etienne eugene eugenia eugenio eunice eva evan eve
  evelyn ewa ewelina fabian fabien fabienne fabio fabrice fabrizio faisal faith fanny farah farid fatima fatma
  federica federico felicia felipe felix femke ferdinand ferenc fernanda fernando filip filipe filippo finn fiona
  flavia flavio florence florent florian florin frances francesca francesco francis francisca francisco franck franco
  francois francoise frank frans frantisek franz franziska fraser fred frederic frederick frederik fredrik freya
  friedrich fritz frode gabor gabriel gabriela gabriele gabriella gabrielle gael gail gareth garrett garry gary gaurav
  gavin geert geir gemma gene genevieve geoff geoffrey georg george georges georgia georgina georgios gerald geraldine
  gerard gerardo gerd gerhard gerrit gerry gert giacomo gianluca gianni gijs gilbert gill gilles gillian gina giorgia
  giorgio giovanna giovanni gisela giulia giuliano giulio giuseppe gladys glen glenda glenn gloria gonzalo goran
  gordon grace graeme graham grazyna greg gregg gregor gregory greta gretchen grzegorz gudrun guido guilherme
  guillaume guillermo gunnar gunter gunther gustav gustavo guy gwen hailey hakan haley hamid hana hanna hannah hanne
  hannes hans harald harold harriet harry harvey hasan hassan hayley hazel heather hector hege heidi heike heiko
  heinrich heinz helen helena helene helga helge helle helmut hendrik henk henning henri henrik henrique henry herbert
  herman hermann herve hideki hilary hilda hilde hillary hiroki hiroshi hiroyuki holger holly horst hossein howard
  hubert hugh hugo hussein iain ian ibrahim ida ignacio igor ilaria ilona ilse ilya imran ines inga inge inger ingo
  ingrid ioana ioannis ion irena irene irina iris irma isaac isabel isabella isabelle ismael ismail istvan ivan ivana
  ivo iwona izabela jaap jacek jack jackie jaclyn jacob jacopo jacqueline jacques jade jaime jake jakob jakub jamal
  james jamie jan jana jane janelle janet janice janina janine janne janos janusz jared jari jaroslav jaroslaw jasmin
  jasmine jason jasper javier jay jayne jean jeanette jeanne jeff jeffery jeffrey jelena jelle jen jenna jennie
  jennifer jenny jens jeremiah jeremy jeroen jerome jerry jerzy jesper jess jesse jessica jessie jesus jill jillian
  jim jimmy jiri jitka jo joachim joan joana joann joanna joanne joao joaquin jocelyn jochen jodi jodie jody joe joel
  joerg joey johan johann johanna johannes john johnny jolanta jon jonah jonas jonathan jonathon joost jordan jordi
  jorg jorge jorgen joris jorn jos jose josef josep joseph josephine josh joshua joy joyce jozef juan juana judith
  judy juergen juha jukka jules julia julian juliana juliane julie julien juliet juliette julio julius june jurgen
  justin justine justyna jutta kai kaitlyn kamil kamila kara karel karen kari karim karin karina karine karl karla
  karol karolina karsten kasper katarina katarzyna kate katelyn katerina katharina katharine katherine kathleen
  kathrin kathryn kathy katia katie katja katrin katrina katrine katy kay kayla kazuki kees keiko keith kelley kelli
  kelly kelsey kelvin ken kendra kenji kenneth kenny kenta kerry kerstin kevin khaled khalid kieran kim kimberley
  kimberly kiran kirk kirsten kirsty kjell kjetil klara klaus knut koen koji konrad konstantin konstantinos kris
  krishna krista kristen kristian kristin kristina kristine kristy krystyna krzysztof kumar kurt kyle kylie laetitia
  lakshmi lance lara larissa larry lars lasse laszlo laura laurel lauren laurence laurent laurie lawrence lea leah
  leandro leanne leif leigh leila lena lene lenka lennart leo leon leonard leonardo leonie leroy lesley leslie leszek
  leticia levi lewis liam lidia liliana lillian lily lina linda lindsay lindsey lionel lisa lisbeth lise liz logan
  loic lois lorena lorenzo loretta lori lorna lorraine lothar lotte louis louisa louise lourdes luc luca lucas lucia
  luciana luciano lucie lucy ludovic ludwig luigi luis luisa luiz lukas lukasz luke lutz lydia lyn lynda lynn lynne
  maarten maciej maddie madeleine madeline madison mads magali magda magdalena maggie magnus mahesh mahmoud maja
  makoto malcolm malgorzata malin mandy manfred manish manoj manon manuel manuela mara marc marcel marcela marcello
  marcelo marcia marcin marcio marco marcos marcus marek maren margaret margarita margit margot mari maria mariam
  marian mariana marianna marianne mariano marie marieke marija marijke marilyn marina mario marion marisa marissa
  marit marius mariusz marjorie mark marketa marko markus marlene marsha marta martha martijn martin martina martine
  martyn marvin mary maryam masahiro masato mason massimiliano massimo matej mateo mateusz mathew mathias mathieu
  mathilde matias mats matt matteo matthew matthias matthieu matthijs matti mattia mattias maureen maurice mauricio
  maurizio mauro max maxim maxime maximilian maxine maya meg megan meghan mehdi mehmet melanie melinda melissa melody
  melvin mercedes meredith mette mia micah michael michaela michal michel michela michele michelle michiel mick miguel
  mihaela mihai mikael mike mikhail mikko milan milena miles milos mina miranda miriam mirjam mirko miroslav miroslaw
  mitch mitchell mohamed mohammad mohammed mohan molly mona monica monika monique morgan moritz morten muhammad murat
  muriel murray mustafa myriam nadia nadine nancy naoki naomi natalia natalie natasha nate nathalie nathan nathaniel
  neal neha neil nelson nicholas nick nicky nico nicola nicolas nicole niels nigel nikhil nikita nikki niklas nikola
  nikolai nikolaos nikos nils nina nitin noah noel noemi nora norbert norma norman nuno nuria odile ola olaf olav ole
  oleg olga oliver olivia olivier omar ondrej orlando oscar oskar osman otto owen oystein oyvind pablo paige pam
  pamela paola paolo pascal pascale pat patrice patricia patrick patrik patrizia patti patty pau paul paula paulina
  pauline paulo pavel pawel pedro peggy pekka penelope penny per pete peter petr petra phil philip philipp philippa
  philippe phillip phoebe phyllis pia pierre piet pieter pietro pilar piotr polly pooja pradeep prakash prashant
  praveen priscilla priya quentin rachael rachel radek radu rafael rafal raffaele rahul rainer raj rajesh rakesh ralf
  ralph ramesh ramon randall randy raphael raquel rasmus raul ravi ray raymond rebecca rebekah regina reinhard remco
  remi renata renate renato rene renee reza rhonda ricardo riccardo richard rick ricky rik rita rob robbie robert
  roberta roberto robin robyn rod roderick rodney rodolfo rodrigo roel roger rohan rohit roland rolf romain roman ron
  ronald ronnie rory rosa rosalind rosario rose rosemary rosie ross roxanne roy ruben ruby rudi rudolf rudy rufus rui
  rune rupert russ russell ruth ryan ryo ryszard sabine sabrina sachin sally salvador salvatore sam samantha sameer
  sami samir samira samuel sandeep sander sandra sandrine sandro sandy sanjay sanna sanne santiago sara sarah sascha
  sasha saskia satoshi saul scott sean sebastian sebastiano sebastien selina serena serge sergei sergey sergio seth
  shane shannon shari sharon shaun shauna shawn sheila shelby shelley shelly sheri sherri sherry sheryl shirley shota
  shreya sian siddharth sidney signe sigrid silke silvia silvio simon simona simone siobhan sjoerd slawomir sofia
  sofie sonia sonja sonya sophia sophie soren spencer srinivas stacey stacy stan stanislav stanislaw stanley stefan
  stefania stefanie stefano steffen stein stella stephan stephane stephanie stephen steve steven stewart stian stig
  stijn stine stuart sue sunil suresh susan susana susanna susanne susie suzanne sven svetlana syed sylvain sylvia
  sylvie sylwia tadeusz takahiro takashi takeshi takuya tamara tamas tammy tania tanja tanya tara tariq taro tatiana
  tatjana taylor ted teresa tereza teri terje terrence terri terry tess tessa thais theo theodore theresa therese
  thiago thibault thierry thijs thomas thor thorsten tiago tiffany tim timo timothy tina tine tiziana tobias toby todd
  tom tomas tomasz tommaso tommy toni tony tonya tor torben tore torsten tove tracey traci tracy travis trevor tricia
  trine trish tristan trond troy tyler udo ulf ulla ulrich ulrike umberto ursula urszula ute uwe vaclav valentin
  valentina valeria valerie valerio vanessa varun vasile vera veronica veronika veronique vicente vicki vickie vicky
  victor victoria vijay vikram viktor viktoria vince vincent vincenzo vinicius vinod virginia virginie vishal vito
  vitor vittorio vivek vivian vivien vladimir vojtech volker walter wanda warren wayne wendy werner wesley whitney
  wilfried wilhelm will willem william willie willy wim wojciech wolfgang wouter xavier yann yannick yasmin yolanda
  yuki yuko yuri yusuf yusuke yuta yves yvette yvonne zach zachary zack zainab zbigniew zdenek zoe zofia zoltan zsolt
  zuzana βασιλειος γεωργιος δημητριος ελενη ιωαννης κωνσταντινος μαρια νικολαος παναγιωτης χρηστος александр
  александра алексей анастасия анатолий андрей андрій анна антон борис валентина валерий василий виктор виктория
  владимир володимир галина дмитрий евгений екатерина елена иван игорь ирина константин людмила максим марина мария
  михаил наталья николай олег олександр олена ольга павел петр роман светлана сергей сергій татьяна юлия юрий
`);

const isListedFamilyName = wordList(`
  abe adams ahmed ali allen alvarez andersen anderson aoki bai bailey baker banda barnes bauer becker bell bennett
  bianchi bishop brooks brown bryant burns butler cai campbell cao carter castro chan chang chen cheng cheung cho choi
  chong chou chow chu chua chung clark clarke collins cook cooper costa cox cruz cui dai das davies davis dean deng
  diaz ding dong du duan dubois edwards elder endo evans fan fang feng ferrari ferreira fischer fisher flores foster
  fu fujii fujita fukuda gao garcia goh gomes gomez gong gonzalez goto graham gray green griffin gu guo gupta hall
  hamilton han hao harris hasegawa hashimoto hayashi hayes he hernandez hill ho hoffmann hong horvath hou howard hsieh
  hsu hu huang hughes hunt hussain huynh hwang ikeda inoue ishii ishikawa islam ito jackson james jansen janssen
  jenkins jeong jia jiang jin johnson jones jung kang kato kaur kelly kennedy khan kim kimura king klein kobayashi
  koch koh kondo kong kovacs kumar kuo kwon lai lam lambert lau lee lei leung lewis li liang liao lim lin liu long
  lopez lu luo lv ma maeda mao marshall martin martinez mason matsuda matsumoto meng meyer miller mitchell miura moore
  morales moreau morgan mori morris muller murakami murphy myers nagy nakagawa nakajima nakamura nakano nelson ng
  nguyen nishimura novak ogawa okada okamoto oliveira ong ortiz ota page pan park parker patel peng pereira perera
  perez perry peters pham phillips porter powell price priest qi qian qin qiu rahman ramos rao read reddy reed ren
  reyes richards richter rivera roberts robinson rodrigues rodriguez rogers romero rossi ruiz russo saito sakamoto
  sanchez sanders santos sasaki sato schmidt schneider schulz scott sen seo shah shao sharma shaw shen shi shimizu
  shin silva singh smith song sousa souza stewart su sullivan sun suzuki takahashi tan tanaka tang taylor teo thomas
  tian torres tran tsai turner verma wagner walker walsh wang ward watanabe watson webb weber wei wen white williams
  wilson wong wood wright wu xia xiao xie xiong xu xue yamada yamaguchi yamamoto yamashita yamazaki yan yang yao ye
  yeo yin yoon yoshida young yu yuan zeng zhang zhao zheng zhong zhou zhu zou
`);

const FAMILY_SHAPE =
  /^mc.{3}|^o['’].{3}|.{3}(?:sson|[dnrlk]son|sen|dottir|[cszd]k[iay]|ov|ova|ev|eva|enko|wicz|czyk|[ve]ich?|escu|eanu|poulo[su]|akis|idis|inen|[dn]ez|mann|berg|strom|[kq]vist|stra|elli|etti|ucci|oglu|ович|евич|овна|евна|ов|ова|ев|ева|енко|ский|ская|πουλος|ακης|ιδης)$/;

export const isFamilyName = (plain: string) => isListedFamilyName(plain) || FAMILY_SHAPE.test(plain);

const isJapaneseFamilyName = wordList(`
  佐藤 鈴木 高橋 田中 伊藤 渡辺 渡邊 渡邉 山本 中村 小林 加藤 吉田 山田 佐々木 山口 松本 井上 木村 斎藤 斉藤 齋藤 清水 山崎 池田 橋本
  阿部 石川 山下 中島 石井 小川 前田 岡田 長谷川 藤田 後藤 近藤 村上 遠藤 青木 坂本 福田 太田 西村 藤井 金子 岡本 藤原 中野 三浦 原田
  中川 松田 竹内 小野 田村 中山 和田 石田 森田 上田 内田 柴田 酒井 宮崎 横山 高木 安藤 宮本 大野 小島 谷口 今井 工藤 高田 増田 丸山
  杉山 村田 大塚 新井 小山 平野 藤本 河野 上野 野口 武田 松井 千葉 岩崎 菅原 木下 久保 佐野 野村 松尾 市川 菊地 菊池 杉本 古川 大西
  島田 水野 桜井 高野 吉川 渡部 山内 西田 飯田 西川 小松 北村 安田 五十嵐 川口 平田 中田 服部 岩田 土屋 川崎 福島 本田 樋口 秋山 田口
  永井 山中 中西 吉村 川上 石原 大橋 松岡 馬場 浜田 森本 星野 矢野 浅野 大久保 松下 吉岡 小池 野田 荒木 大谷 内藤 松浦 熊谷 黒田 尾崎
  永田 川村 望月 田辺 松村 荒井
`);

const ONE_CHARACTER_FAMILY_NAMES =
  '王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何高林罗羅郑鄭梁谢謝宋唐许許韩韓冯馮邓鄧曹彭曾肖萧蕭田董袁潘于蒋蔣蔡余杜叶葉程苏蘇魏吕呂丁任沈姚卢盧姜崔钟鍾谭譚陆陸汪范金石廖贾賈' +
  '夏韦付傅方白邹鄒孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严覃武戴莫孔向汤洪赖賴莊庄施游柯温常康易乔文欧俞章鲁葛伍申尤毕聂焦柳邢岳齐梅倪翟殷颜詹耿关兰宁森原関堀辻김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남';

/** Whether a name in Chinese, Japanese or Korean script begins with a common family name. */
export function beginsWithFamilyName(name: string): boolean {
  if (isJapaneseFamilyName(name.slice(0, 2)) || isJapaneseFamilyName(name.slice(0, 3))) return true;
  return name.length <= 3 && ONE_CHARACTER_FAMILY_NAMES.includes(name.charAt(0));
}
