// Words that name different months in different languages are left out: "lip", "srp", "lis" and "jui".
const WORDS = [
  "jan january januar janv janvier jän jänner ene enero gen gennaio sty led tammi oca ian sij янв января січ ιαν",
  "feb february februar febr fév févr février fev fevr febrero lut úno helmi şub velj фев февр февраля лют φεβ",
  "mar march mär märz mrz maer mars marzo mrt maa márc már bře maalis ožu мар март марта бер μάρ μαρ",
  "apr april avr avril abr abril ápr kwi dub huhti nis tra апр апреля кві απρ",
  "may mai mayo mag maggio mei maj máj kvě touko svi май мая тра μάι μαΐ μαϊ",
  "jun june juni juin junio giu jún cze čen čvn kesä haz iun июн июнь июня чер ιούν ιουν",
  "jul july juli juil juill juillet julio lug júl čec čvc heinä tem iul июл июль июля ιούλ ιουλ",
  "aug august aoû août aou aout ago agosto sie elo ağu avg kol авг августа сер αύγ αυγ",
  "sep sept september septembre set szept sze wrz zář syys eyl ruj сен сент сентября вер σεπ",
  "oct october okt oktober octobre ott out paź říj loka eki окт октября жов οκτ",
  "nov november novembre noi marras kas stu ноя нояб ноября νοέ νοε",
  "dec december dez dezember déc décembre dic des gru pro joulu ara дек декабря гру δεκ",
];
const MONTHS = new Map(WORDS.flatMap((words, index) => words.split(" ").map((word) => [word, index + 1] as const)));

/** The month, from 1 to 12, that a word such as "Okt." or "10月" stands for. */
export function monthOf(word: string): number | undefined {
  const lower = word.toLowerCase();
  const month = MONTHS.get(lower) ?? MONTHS.get(lower.replace(/[.,]{1,2}$/, ""));
  return month ?? (/^(?:0?[1-9]|1[0-2])[月월]$/.test(word) ? Number.parseInt(word) : undefined);
}
