//! The words of a caption, a heading or an array's name, and what they say of its numbers.

use super::Reading;
use super::text::quoted;
use super::words::{among, split};

/// A caption is judged by this many bytes.
const JUDGED: usize = 400;

pub(super) const GAINS: &str = "payoff payoffs utility utilities util u gain gains profit profits \
                                reward rewards";
pub(super) const COSTS: &str = "cost costs loss losses penalty penalties regret damage prison jail \
                                minimise minimize minimises minimizes";

/// Words that show costs to be counted in already.
const NET: &str = "net minus less negative negated profit profits gain gains benefit benefits";

/// The words in lower case. `payoffB_2` has three.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = text[..text.floor_char_boundary(JUDGED)].replace(['ᵀ', '⊤'], " T");
    split(&text).into_iter().map(|word| word.lower).collect()
}

/// Whether any of the words is in a list, which has spaces between its own.
pub(super) fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| among(list, word))
}

/// Whether a caption is such as `B^T`, `B'` or `own actions in rows`.
pub(super) fn says_transposed(caption: &str) -> bool {
    let words = words(caption);
    let is_primed = caption.trim_end_matches([' ', '=', ':']).ends_with(['\'', '′', '’']);
    matches!(&words[..], [_, .., last] if last == "t")
        || words.len() == 1 && is_primed
        || has_any(&words, "transpose transposed bt")
        || has_any(&words, "own") && has_any(&words, "rows")
}

/// Warns if a caption calls these payoffs costs, and they lack minus signs. Tells whether it did.
pub(super) fn warn_of_costs(caption: &str, payoffs: &[f64], reading: &mut Reading) -> bool {
    let words = words(caption);
    let are_costs = has_any(&words, COSTS) && !has_any(&words, NET)
        || has_any(&words, "lower smaller") && has_any(&words, "better");
    let count = |sign: f64| payoffs.iter().filter(|&payoff| payoff * sign > 0.0).count();
    let is_doubtful = are_costs && count(1.0) > count(-1.0);
    if is_doubtful {
        let message = format!(
            "{} suggests costs, but the numbers are positive and every player maximises; give \
             costs a minus sign",
            quoted(caption)
        );
        reading.warn("positive_losses", message);
    }
    is_doubtful
}
