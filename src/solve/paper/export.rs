//! The two single-level models as LP-format files, in the game's own units.
//!
//! Variables are named by indices alone, so no text of a game reaches the file.

use std::fmt::Write;

use good_lp::{Constraint, Expression, IntoAffineExpression, Variable, variable};
use rustc_hash::FxHashMap;

use super::admission::{self, Size};
use super::forms::{Forms, Row};
use super::model::{Model, label, total};
use super::restricted;
use crate::error::InputError;
use crate::game::Game;
use crate::halt::{Halt, Halted, uninterrupted};
use crate::solve::{Method, Monitor, Options};
use crate::view::{Deviation, Listed};

/// Peak bytes for one deviation from one profile at one corner: the model and its text.
const MILP_BYTES: f64 = 900.0;
const QCQP_BYTES: f64 = 150.0;

/// SCIP and CPLEX limit the length of a line.
const TERMS_A_LINE: usize = 4;

const KEY: &str = "\
\\ value: the leader's payoff. x_K: the probability of the leader's action K.
\\ y_A_B...: the followers play the actions A, B, ... In a name, fF_C stands for follower F's
\\ switch to action C. Indices start at 0, and followers are in player order.
";

/// The paper's single-level model of the pessimistic problem, as an LP-format file.
///
/// `options.method` is [`Method::Qcqp`] or [`Method::RestrictedMilp`]. Of the other options,
/// `big_m` and `follower_tolerance` shape the model. The monitor gives the memory limit.
pub fn export_model(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
) -> Result<Vec<u8>, InputError> {
    uninterrupted(|halt| export_model_until(game, options, monitor, halt))
}

/// Like [`export_model`], unless it is halted first.
pub(crate) fn export_model_until(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
    halt: Halt,
) -> Result<Result<Vec<u8>, InputError>, Halted> {
    if let Err(error) = admit(game, options, monitor) {
        return Ok(Err(error));
    }
    let view = Listed::new(game, &options.follower_tolerance.0);
    let forms = Forms::unscaled(&view);
    let text = if options.method == Method::Qcqp {
        let (model, bilinear) = qcqp(&forms, halt)?;
        let key = "u: a profile's payoff to the leader. g: a switch's gain. b: its dual variable.";
        write(&format!("The single-level QCQP.\n\\ {key}"), &model, &bilinear, halt)
    } else {
        let (model, _) = restricted::model(&forms, options.big_m, halt)?;
        let key = "z: y times x. p: whether a switch's dual variable is M. q: p times x.";
        write(
            &format!("The restricted MILP, with M = {:?}.\n\\ {key}", options.big_m),
            &model,
            &[],
            halt,
        )
    };
    halt()?;
    Ok(text.map(String::into_bytes).ok_or_else(|| {
        InputError::new("invalid_number", "a coefficient of the model is too large for a double")
    }))
}

fn admit(game: &Game, options: &Options, monitor: &Monitor) -> Result<(), InputError> {
    options.validate()?;
    let bytes = match options.method {
        Method::Qcqp => QCQP_BYTES,
        Method::RestrictedMilp => MILP_BYTES,
        _ => {
            let message = "only the methods qcqp and restricted-milp have a model to export";
            return Err(InputError::new("unsupported", message).at("/options/method"));
        }
    };
    let Size { profiles, deviations, corners, sides } =
        Size::of(admission::supported(game, options)?);
    let entries = (profiles * (deviations + 1.0) + sides) * (corners + 8.0);
    admission::fits(entries * bytes, options, monitor)?;
    game.check_size()
}

/// A constraint with products of two variables added to its left side, each with a coefficient.
type Bilinear = (Constraint, Vec<(f64, Variable, Variable)>);

/// Each linear factor has a variable of its own, which leaves one product for each deviation.
fn qcqp(forms: &Forms, halt: Halt) -> Result<(Model, Vec<Bilinear>), Halted> {
    let mut model = Model::new(forms, 0.0);
    let value = model.add(variable(), format_args!("value"));
    model.objective = value.into();
    let factor = |model: &mut Model, row: &Row, name: String| {
        let factor = model.add(variable().clamp(row.least(), row.most()), format_args!("{name}"));
        model.require(model.at_strategy(&row.entries).eq(factor));
        factor
    };
    let (mut bilinear, mut earned) = (Vec::new(), Vec::new());
    for profile in 0..forms.view.profiles.count() {
        let name = label(forms.view, profile);
        let played = model.add(variable().clamp(0, 1), format_args!("y_{name}"));
        let pays = factor(&mut model, &forms.pays(profile), format!("u_{name}"));
        let mut credit = Vec::new();
        for (deviation, row) in forms.gains(profile, halt)? {
            let Deviation { follower, action } = deviation;
            let gain = factor(&mut model, &row, format!("g_{name}_f{follower}_{action}"));
            let dual = model.add(variable().min(0), format_args!("b_{name}_f{follower}_{action}"));
            bilinear.push((Expression::default().leq(0), vec![(1.0, played, gain)]));
            credit.push((-1.0, dual, gain));
        }
        bilinear.push(((value - pays).leq(0), credit));
        earned.push((-1.0, played, pays));
    }
    model.require(total(earned.iter().map(|term| term.1)).eq(1));
    bilinear.push((Expression::from(value).eq(0), earned));
    Ok((model, bilinear))
}

/// None if a coefficient is not finite, or it is halted.
fn write(title: &str, model: &Model, bilinear: &[Bilinear], halt: Halt) -> Option<String> {
    let definitions = || model.variables.iter_variables_with_def();
    let names = definitions().enumerate().map(|(at, (id, kind))| (id, (at, kind.get_name())));
    let mut file = File { text: format!("\\ {title}\n{KEY}"), names: names.collect(), terms: 0 };
    file.text += "Maximize\n objective:";
    file.linear(&model.objective)?;
    file.text += "\nSubject To\n";
    let linear = model.constraints.iter().map(|constraint| (constraint, &[][..]));
    let rows =
        linear.chain(bilinear.iter().map(|(constraint, products)| (constraint, &products[..])));
    for (index, (constraint, products)) in rows.enumerate() {
        halt().ok()?;
        file.row(index, constraint, products)?;
    }
    let mut text = file.text + "Bounds\n";
    for (_, kind) in definitions().filter(|(_, kind)| !kind.is_integer()) {
        let (name, min, max) = (kind.get_name(), kind.get_min(), kind.get_max());
        if max.is_finite() {
            writeln!(text, " {min:?} <= {name} <= {max:?}").ok()?;
        } else if !min.is_finite() {
            writeln!(text, " {name} free").ok()?;
        }
    }
    for (index, (_, kind)) in definitions().filter(|(_, kind)| kind.is_integer()).enumerate() {
        writeln!(text, "{} {}", if index == 0 { "Binaries\n" } else { "" }, kind.get_name())
            .ok()?;
    }
    Some(text + "End\n")
}

struct File<'a> {
    text: String,
    /// The position and the name of each variable.
    names: FxHashMap<Variable, (usize, &'a str)>,
    /// How many terms the current row has.
    terms: usize,
}

impl File<'_> {
    fn row(
        &mut self,
        index: usize,
        constraint: &Constraint,
        products: &[(f64, Variable, Variable)],
    ) -> Option<()> {
        self.terms = 0;
        write!(self.text, " r{index}:").ok()?;
        self.linear(constraint.expression())?;
        if !products.is_empty() {
            self.text += if self.terms == 0 { " [" } else { " + [" };
            for (coefficient, first, second) in products {
                self.term(*coefficient, self.names[first].1)?;
                write!(self.text, " * {}", self.names[second].1).ok()?;
            }
            self.text += " ]";
        } else if self.terms == 0 {
            self.term(0.0, "value")?;
        }
        // good_lp holds every inequality as "expression ≤ 0".
        let relation = if constraint.is_equality() { "=" } else { "<=" };
        writeln!(self.text, " {relation} {:?}", 0.0 - constraint.expression().constant()).ok()
    }

    fn linear(&mut self, expression: &Expression) -> Option<()> {
        let nonzero = expression.linear_coefficients().filter(|term| term.1 != 0.0);
        let mut terms: Vec<_> = nonzero.map(|(id, factor)| (self.names[&id], factor)).collect();
        terms.sort_by_key(|((at, _), _)| *at);
        terms.into_iter().try_for_each(|((_, name), factor)| self.term(factor, name))
    }

    fn term(&mut self, coefficient: f64, name: &str) -> Option<()> {
        if self.terms > 0 && self.terms.is_multiple_of(TERMS_A_LINE) {
            self.text += "\n  ";
        }
        self.terms += 1;
        let sign = if coefficient < 0.0 { '-' } else { '+' };
        match coefficient.abs() {
            1.0 => write!(self.text, " {sign} {name}").ok(),
            size if size.is_finite() => write!(self.text, " {sign} {size:?} {name}").ok(),
            _ => None,
        }
    }
}
