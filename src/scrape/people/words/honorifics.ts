import { wordList } from '../../words/word-list.js';

/** What stands before a name and says what its bearer does. */
export const isRank = wordList(`
  adv advocate ald alderman avv canon capt cllr col councillor councilman councilmember councilor councilwoman cr
  deacon dip diputada diputado judge lt mayor pastor pfarrer pfr prof profa profesor professor rabbi rep
  representative rev revd reverend sen senador senadora senator sgt
`);

/** What else stands before a name, without dots. */
export const isHonorific = wordList(`
  alhaj alhaz apl arch assist assoc asst bc biol chem dame dent dhr dipl doc dott dottssa doz dr dra dre drs emer eng
  engr fr frau hab habil herr hon honorable honourable inf ing inz ir judr kfm lic madame mag mdm med mevr mgr miss
  mlle mme monsieur mr mrs ms mudr mx nat oec paeddr pd phdr phil phys pol priv prof profssa rer rndr rt sh shri sig
  sir smt sr sra srta ssa techn univ vet доц проф
`);

/** Degrees and memberships that follow a name, without dots. */
export const isDegree = wordList(`
  aia aprn ba bed beng bs bsc bsn cbe cfa cfp cpa csc dds dmd dphil dpt drsc dsc dvm edd esq facs faia fnp fracp frcp
  frs frse jd kc lcsw llb llm lpc ma mba mbbs mbe md mdiv med meng mep mfa mla mlis mls mp mpa mph mphil ms msc msn
  msp msw np obe pac pe pharmd phd pmp psyd qc rd rn scd
`);

/** Small words within names. */
export const isParticle = wordList(`
  af al ap bin bint binti d da dal dall das de dei del dela della den der des di do dos du e el het i ibn l la las le
  lo los op t te ten ter v van vanden vander vd vom von y zu zur
`);
