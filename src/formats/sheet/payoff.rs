//! The heading of a payoff, in the words and symbols of the field.

use super::words::{self, Word, among};

const DEFENDER: &str = "defender defenders def defence defense dfn leader ldr ud θ theta";
const ATTACKER: &str = "attacker attackers att atk attk adversary adversaries adv follower foll \
                        opponent ua ψ psi";
/// Names that show their side.
const GUARDIANS: &str = "police guard guards ranger rangers inspector security patroller our your \
                         blue";
const FOES: &str = "thief thieves poacher poachers smuggler smugglers terrorist terrorists \
                    criminal intruder hacker evader enemy their red";

const COVERED: &str = "covered cov cover protected prot defended guarded patrolled monitored \
                       inspected secured caught captured detected intercepted stopped blocked \
                       checked screened";
const UNCOVERED: &str = "unc exposed missed";
const COVERAGE: &str = "coverage protection patrol patrols guard guards";
const NEGATIONS: &str = "not un non no without";
const SUCCESS: &str = "success successful succeeds succeeded win wins";
const FAILURE: &str = "failure failed fails fail unsuccessful foiled thwarted lose loses";
const REWARD: &str = "reward rewards rew rwd";
const PENALTY: &str = "penalty penalties pen";
const GAIN: &str = "gain gains benefit";
const LOSS: &str = "loss losses damage damages";
const VALUE: &str = "value values val worth importance valuation";
const ENDS: [&str; 2] = ["low lo lower min minimum lb", "high hi upper max maximum ub"];

/// Words that tell no payoff from another.
const FILLERS: &str = "payoff payoffs pay off utility utilities util score outcome if when is the \
                       of for at on in to with vs versus against target attack attacked s bound";

/// Whose payoff it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Defender,
    Attacker,
}

/// When a payoff is paid. A reward goes to the side that wins, and a penalty to the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum State {
    Covered,
    Uncovered,
    Reward,
    Penalty,
    /// What is at stake: the attacker's gain and the defender's loss at an uncovered target.
    Value,
}

/// How plainly a heading speaks of a payoff. The plainer of two columns is the one used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clarity {
    /// A cost, which is as often that of a patrol.
    Cost,
    /// A gain, a loss or a value.
    Vague,
    /// A reward or a penalty.
    Implied,
    Stated,
    Mapped,
}

/// What a heading says about the payoff below it.
#[derive(Clone, Debug)]
pub(super) struct Payoff {
    pub(super) side: Option<Side>,
    /// The words that tell one attacker from another, in lower case.
    pub(super) who: String,
    /// The same as written, with the word for the side.
    pub(super) name: String,
    pub(super) state: State,
    pub(super) clarity: Clarity,
    /// 0 for the low end of an interval, and 1 for the high one.
    pub(super) end: Option<usize>,
    pub(super) unit: String,
    /// Whether it is called a loss, so that positive numbers may be meant as negative.
    pub(super) is_loss: bool,
    /// Whether only a symbol such as `Pa` says so.
    pub(super) is_symbol: bool,
}

impl Payoff {
    /// Without `ends`, a word such as `high` is part of a name.
    pub(super) fn of(heading: &str, ends: bool) -> Option<Self> {
        let (heading, unit) = words::without_unit(heading);
        let heading = heading.replace("w/o ", "without ").replace("w/ ", "with ");
        let heading: String = heading.chars().map(lowered).collect();
        let mut words: Vec<Word> = words::split(&heading).into_iter().flat_map(unglued).collect();
        let of_attack = words.iter().any(|word| word.lower == "attack");
        let symbol = take_symbol(&mut words);
        let stated = take_state(&mut words);
        let mut took = |list| take(&mut words, list);
        let [success, failure, reward, penalty, gain, loss, cost, value] =
            [SUCCESS, FAILURE, REWARD, PENALTY, GAIN, LOSS, "cost costs", VALUE].map(&mut took);
        let end = (0..2).filter(|_| ends).find(|&end| took(ENDS[end]));
        took(FILLERS);
        let sided = words.iter().any(|word| side_of(&word.lower).is_some());
        let letter = if sided && stated.is_none() { take_letter(&mut words) } else { None };
        let spelled = [
            (stated, Clarity::Stated),
            ((success && of_attack).then_some(State::Uncovered), Clarity::Stated),
            ((failure && of_attack).then_some(State::Covered), Clarity::Stated),
            ((reward || (success && sided)).then_some(State::Reward), Clarity::Implied),
            ((penalty || (failure && sided)).then_some(State::Penalty), Clarity::Implied),
            (letter, Clarity::Implied),
            (symbol.map(|(_, state)| state), Clarity::Implied),
            (gain.then_some(State::Reward), Clarity::Vague),
            (loss.then_some(State::Penalty), Clarity::Vague),
            (cost.then_some(State::Penalty), Clarity::Cost),
            (value.then_some(State::Value), Clarity::Vague),
        ];
        let (state, clarity) = spelled.into_iter().find_map(|(state, how)| Some((state?, how)))?;
        if words.first().is_some_and(|word| word.lower == "u") && words.len() > 1 {
            words.remove(0);
        }
        let side = side_among(&words).or(symbol.map(|(side, _)| side));
        let mut name = words.iter().map(|word| word.text).collect::<Vec<_>>().join(" ");
        let who = who(&name);
        if side_among(&words).is_none() && !name.contains(char::is_alphabetic) {
            name = format!("attacker {name}").trim_end().to_owned();
        }
        let is_loss = penalty || loss || cost || state == State::Penalty;
        let is_symbol = symbol.is_some() && stated.is_none() && !reward && !penalty;
        Some(Self { side, who, name, state, clarity, end, unit, is_loss, is_symbol })
    }

    /// 0 if it is paid at a covered target, and 1 at an uncovered one.
    pub(super) fn slot(&self, side: Side) -> usize {
        match (self.state, side) {
            (State::Covered, _) => 0,
            (State::Reward, Side::Defender) | (State::Penalty, Side::Attacker) => 0,
            _ => 1,
        }
    }
}

/// What tells an attacker from the others: `Attacker 2` and `type 2` are both `2`.
pub(super) fn who(name: &str) -> String {
    let lists = [DEFENDER, ATTACKER, GUARDIANS, FILLERS, "type"];
    let words = words::split(name).into_iter().map(|word| word.lower);
    let telling = words.filter(|word| !lists.iter().any(|list| among(list, word)));
    telling.collect::<Vec<_>>().join(" ")
}

/// The side that a word stands for.
pub(super) fn side_of(word: &str) -> Option<Side> {
    if among(DEFENDER, word) || among(GUARDIANS, word) {
        return Some(Side::Defender);
    }
    (among(ATTACKER, word) || is_foe(word)).then_some(Side::Attacker)
}

/// Whether a word is the name of a kind of attacker, such as `thief`.
pub(super) fn is_foe(word: &str) -> bool {
    among(FOES, word)
}

/// Whether a word is one for an end of an interval.
pub(super) fn is_end(word: &str) -> bool {
    ENDS.iter().any(|list| among(list, word))
}

/// The first side named, except that `attacker 2: defender` is the defender against that one.
fn side_among(words: &[Word]) -> Option<Side> {
    match words {
        [only] if among("d l", &only.lower) => return Some(Side::Defender),
        [only] if among("a f", &only.lower) => return Some(Side::Attacker),
        _ => {}
    }
    let mut sides = words.iter().filter_map(|word| side_of(&word.lower));
    let later = words.iter().position(|word| among(DEFENDER, &word.lower));
    let is_against = later.is_some_and(|at| at > 1 || among(FOES, &words[0].lower));
    if is_against { Some(Side::Defender) } else { sides.next() }
}

/// Removes the words of a list, and tells whether there were any.
fn take(words: &mut Vec<Word>, list: &str) -> bool {
    let before = words.len();
    words.retain(|word| !among(list, &word.lower));
    words.len() < before
}

/// Takes a word such as `protected`, with what negates it.
fn take_state(words: &mut Vec<Word>) -> Option<State> {
    let mut found = None;
    for at in (0..words.len()).rev() {
        let Some(word) = words.get(at).map(|word| word.lower.as_str()) else { continue };
        let before = at.checked_sub(1).map_or("", |before| &words[before].lower);
        let negated = among(NEGATIONS, before);
        let covered = match state_of(word) {
            Some(covered) => covered,
            None if among(COVERAGE, word) && (negated || before == "with") => true,
            None => continue,
        };
        found = Some(if covered != negated { State::Covered } else { State::Uncovered });
        words.drain(at - usize::from(negated)..=at);
    }
    found
}

/// Whether a word means covered or uncovered.
fn state_of(word: &str) -> Option<bool> {
    let stem = ["un", "not", "non", "no"].into_iter().find_map(|prefix| word.strip_prefix(prefix));
    let uncovered = among(UNCOVERED, word) || stem.is_some_and(|stem| among(COVERED, stem));
    (uncovered || among(COVERED, word)).then_some(!uncovered)
}

/// Takes the letter of `def_c` or `R_att`. The `U` of `U_def_c` comes first, so the last one counts.
fn take_letter(words: &mut Vec<Word>) -> Option<State> {
    let at = words.iter().rposition(|word| among("c u r p", &word.lower))?;
    // With nothing after it, a leading U is a utility in no particular state.
    let state =
        letter_state(words[at].lower.chars().next()?).filter(|_| at > 0 || words[0].lower != "u");
    state.inspect(|_| drop(words.remove(at)))
}

fn letter_state(letter: char) -> Option<State> {
    let states = [State::Covered, State::Uncovered, State::Reward, State::Penalty];
    Some(states["curp".find(letter)?])
}

/// Takes a symbol such as `Rd`, `Uac` or `U^c_d(t)`, which may span several words.
fn take_symbol(words: &mut Vec<Word>) -> Option<(Side, State)> {
    // The target's index may stand inside the symbol, as in `R_i^d`.
    if let [_, index, _] = &words[..]
        && among("i t j", &index.lower)
    {
        let mut outer = vec![words[0].clone(), words[2].clone()];
        if let Some(symbol) = take_symbol(&mut outer) {
            *words = outer;
            return Some(symbol);
        }
    }
    let spans = (1..=3).rev().flat_map(|n| (n..=words.len()).map(move |end| end - n..end));
    let (span, symbol) = spans.into_iter().find_map(|span| {
        let letters = words[span.clone()].iter().flat_map(|word| word.lower.chars());
        Some((span, symbol(&letters.take(4).collect::<Vec<_>>())?))
    })?;
    words.drain(span);
    take(words, "t i j");
    Some(symbol)
}

fn symbol(letters: &[char]) -> Option<(Side, State)> {
    let (&['u', one, other] | &[one, other]) = letters else { return None };
    let side = |letter| match letter {
        'd' | 'l' | 'θ' => Some(Side::Defender),
        'a' | 'f' | 'ψ' => Some(Side::Attacker),
        _ => None,
    };
    // `Ud` is the defender's utility in no particular state.
    let reversed = letters.len() == 3 || one != 'u';
    (side(one).zip(letter_state(other))).or(side(other).zip(letter_state(one)).filter(|_| reversed))
}

/// Splits `defcovered` and `Rdef` into a side and a state, and `Ramin` into a symbol and an end.
fn unglued(word: Word) -> Vec<Word> {
    let is_state = |word: &str| {
        state_of(word).is_some()
            || [REWARD, PENALTY, GAIN, LOSS, VALUE].iter().any(|l| among(l, word))
    };
    let is_side = |word: &str| {
        matches!(
            word,
            "defender" | "attacker" | "leader" | "follower" | "def" | "att" | "ud" | "ua"
        )
    };
    let fits = |(one, other): (&str, &str)| {
        is_side(one) && is_state(other)
            || is_side(other) && (is_state(one) || among("r p", one))
            || (2..=3).contains(&one.len())
                && is_end(other)
                && symbol(&one.chars().collect::<Vec<_>>()).is_some()
    };
    let mut cuts = (1..word.lower.len()).filter(|_| word.lower.len() < 24);
    let cut = cuts.find(|&at| word.lower.split_at_checked(at).is_some_and(fits));
    match cut.and_then(|at| word.text.split_at_checked(at)) {
        Some(halves) => {
            <[_; 2]>::from(halves).map(|text| Word { text, lower: text.to_lowercase() }).into()
        }
        None => vec![word],
    }
}

/// The letter that a superscript or a subscript stands for.
fn lowered(letter: char) -> char {
    if letter.is_ascii() {
        return letter;
    }
    let mut pairs = "ᵈᵃᶜᵘₐᵢₜ".chars().zip("dacuait".chars());
    pairs.find(|(raised, _)| *raised == letter).map_or(letter, |(_, plain)| plain)
}
