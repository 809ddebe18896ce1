//! Headings and labels as words, however they are joined.

/// Words that scale a number or name its unit, and say nothing of whose payoff it is.
const UNITS: &str = "k m mn bn usd eur gbp chf cad aud jpy inr kusd musd keur meur dollars euros \
                     pounds thousand thousands 000 000s million millions points pts utils units \
                     pct percent deg degrees km";

/// One word of a text.
#[derive(Clone)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) lower: String,
}

/// Whether a list of words, with spaces between them, has this one.
pub(super) fn among(list: &str, word: &str) -> bool {
    // Most words are in no list, which a plain search shows quickest.
    list.contains(word) && list.split(' ').any(|listed| listed == word)
}

/// Splits at all but letters and digits, between those two, and at the humps of `camelCase`.
pub(super) fn split(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    for mut run in text.split(|c: char| !c.is_alphanumeric()) {
        while !run.is_empty() {
            let breaks = |(one, (_, next)): &(char, (usize, char))| {
                one.is_numeric() != next.is_numeric() || (one.is_lowercase() && next.is_uppercase())
            };
            let end = run.chars().zip(run.char_indices().skip(1)).find(breaks);
            let (text, rest) = run.split_at(end.map_or(run.len(), |(_, (at, _))| at));
            words.push(Word { text, lower: text.to_lowercase() });
            run = rest;
        }
    }
    words
}

/// The words of a text in lower case, with one space between them.
pub(super) fn plain(text: &str) -> String {
    split(text).into_iter().map(|word| word.lower).collect::<Vec<_>>().join(" ")
}

fn is_sign(character: char) -> bool {
    "$€£¥₹%°".contains(character)
}

/// Whether a text names a unit and nothing else: `$k`, `in USD`, `0-10`.
pub(super) fn is_unit(text: &str) -> bool {
    let words = split(text);
    let is_digits = |word: &Word| word.lower.bytes().all(|byte| byte.is_ascii_digit());
    let known = |word: &Word| among(UNITS, &word.lower) || among("in x to us of", &word.lower);
    let is_rate = text.contains(is_sign) && text.contains('/');
    (is_rate || words.iter().all(|word| known(word) || is_digits(word)))
        && (text.contains(is_sign)
            || words.len() > 1
            || words.iter().any(|word| among(UNITS, &word.lower)))
}

/// Whether a heading says that its numbers are percentages.
pub(super) fn says_percent(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    ["%", "pct", "percent"].iter().any(|sign| lower.contains(sign))
}

/// A heading without its unit, and the unit. That stands in brackets, or at the end.
pub(super) fn without_unit(heading: &str) -> (String, String) {
    let (mut kept, mut unit) = (String::new(), String::new());
    for piece in heading.split_inclusive(['(', '[', ')', ']']) {
        match piece.strip_suffix([')', ']']).filter(|inside| is_unit(inside)) {
            Some(inside) => unit += inside,
            None => kept += piece,
        }
    }
    loop {
        let trimmed = kept.trim_end_matches(|c: char| !c.is_alphanumeric() && !is_sign(c));
        let Some((stem, last)) = trimmed.rsplit_once([' ', '_', ',', '\n']) else { break };
        // A lone letter may as well be an attacker's name.
        if !is_unit(last) || (last.len() == 1 && !last.contains(is_sign)) {
            break;
        }
        unit.insert_str(0, last);
        kept.truncate(stem.len());
    }
    (kept, unit.to_lowercase().replace(' ', ""))
}

/// Whether a word is another one, mistyped.
pub(super) fn is_near(word: &str, known: &str) -> bool {
    // Short words are a letter away from many real ones, as `map` is from `cap`.
    let changed = word.len() == known.len() && strsim::levenshtein(word, known) == 1;
    let slips = match known.len() {
        ..=5 if changed || word.len() < 3 => return false,
        ..=9 => 1,
        _ => 2,
    };
    word != known
        && word.len().abs_diff(known.len()) <= slips
        && strsim::osa_distance(word, known) <= slips
}
