// Finds where a word may be hyphenated. A kiosk's browser often has no dictionary, and a label does not
// name its language, so this uses the rule that most European languages share: a syllable starts with as
// many consonants as can start a word. Compound words are sometimes split beside their joint.

const VOWEL = /[aeiouyæøœаеиоуыэюяіє]/;
/** Matches the consonants that start a syllable, at the end of a run of consonants. */
const ONSET = /(sch[lmnrw]?|[cpst]h|ck|qu|[bcfgkp]l|[bcdfgkpt]r|.)$/;
const SHORTEST_PART = 2;

/**
 * Returns the indexes of the letters before which a hyphen may go.
 * @param {string[]} letters of one word
 */
export function syllableStarts(letters) {
  const bare = letters.map((letter) => letter.normalize("NFD").toLowerCase()[0]); // without accents
  const starts = [];
  let lastVowel = -1;
  for (const [i, letter] of bare.entries()) {
    if (!VOWEL.test(letter)) continue;
    const onset = lastVowel >= 0 && ONSET.exec(bare.slice(lastVowel + 1, i).join(""));
    if (onset) starts.push(i - onset[0].length);
    lastVowel = i;
  }
  return starts.filter((i) => i >= SHORTEST_PART && letters.length - i >= SHORTEST_PART);
}
