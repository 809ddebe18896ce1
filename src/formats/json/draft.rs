//! The fields of a game, gathered in any order and then put together.

use super::payoffs::{self, Payoffs};
use super::scanner::Scanner;
use super::security::{self, AttackerDraft};
use super::{Within, missing};
use crate::formats::limits::Budget;
use crate::formats::lists::{List, Names};
use crate::formats::{ReadOptions, overrides};
use crate::game::{
    Constraint, Game, InputError, Interaction, NormalForm, Numbers, Player, Rational, Security,
    Target,
};

pub(super) const FIELDS: [&str; 10] = [
    "type",
    "title",
    "players",
    "leader",
    "payoffs",
    "constraints",
    "resources",
    "interaction",
    "targets",
    "attackers",
];

enum Leader {
    Index(usize),
    Name(String),
}

#[derive(Default)]
struct PlayerDraft {
    name: Option<String>,
    actions: Option<Vec<String>>,
}

struct ConstraintDraft {
    coefficients: List,
    min: Option<Rational>,
    max: Option<Rational>,
}

#[derive(Default)]
pub(super) struct Draft {
    is_security: Option<bool>,
    title: Option<String>,
    constraints: Vec<ConstraintDraft>,
    players: Option<Vec<PlayerDraft>>,
    leader: Option<Leader>,
    payoffs: Option<Payoffs>,
    resources: Option<usize>,
    interaction: Option<Interaction>,
    targets: Option<Vec<Target>>,
    attackers: Option<Vec<AttackerDraft>>,
}

impl Draft {
    pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Self, InputError> {
        let mut draft = Self::default();
        scanner.fields(&FIELDS, |scanner, field| draft.read_field(scanner, field))?;
        Ok(draft)
    }

    /// Reads the value of one of [`FIELDS`].
    pub(super) fn read_field(
        &mut self,
        scanner: &mut Scanner<'_>,
        field: &str,
    ) -> Result<(), InputError> {
        let (players, most) = (scanner.limits.players, scanner.limits.actions);
        let kinds = [("normal_form", false), ("security", true)];
        let interactions =
            [("independent", Interaction::Independent), ("shared", Interaction::Shared)];
        match field {
            "type" => self.is_security = Some(scanner.choice(kinds)?),
            "title" => self.title = Some(scanner.name()?),
            "players" => self.players = Some(scanner.entries(players, field, read_player)?),
            "leader" => self.leader = Some(read_leader(scanner)?),
            "payoffs" => self.payoffs = Some(payoffs::read(scanner)?),
            "constraints" => self.constraints = scanner.entries(most, field, read_constraint)?,
            "resources" => self.resources = Some(scanner.whole(field)?),
            "interaction" => self.interaction = Some(scanner.choice(interactions)?),
            "targets" => {
                self.targets = Some(scanner.entries(most, field, security::read_target)?)
            }
            _ => self.attackers = Some(scanner.entries(most, field, security::read_attacker)?),
        }
        Ok(())
    }

    /// Supplies the payoffs of a stored game, whose players list all their actions.
    pub(super) fn with_payoffs(mut self, numbers: Numbers) -> Self {
        let count = |player: &PlayerDraft| player.actions.as_ref().map_or(0, Vec::len);
        let shape = self.players.as_ref().map(|players| players.iter().map(count).collect());
        self.payoffs = shape.map(|shape| Payoffs { shape, numbers });
        self
    }

    /// An error with no place is about `options`, not about the document.
    pub(super) fn build(self, options: &ReadOptions) -> Result<Game, InputError> {
        let inferred =
            self.payoffs.is_none() && (self.targets.is_some() || self.attackers.is_some());
        let is_security = self.is_security.unwrap_or(inferred);
        let exclusive = [
            ("payoffs", false, self.payoffs.is_some()),
            ("players", false, self.players.is_some()),
            ("leader", false, self.leader.is_some()),
            ("targets", true, self.targets.is_some()),
            ("attackers", true, self.attackers.is_some()),
            ("resources", true, self.resources.is_some()),
            ("interaction", true, self.interaction.is_some()),
        ];
        if let Some((field, ..)) =
            exclusive.iter().find(|(_, of, given)| *given && *of != is_security)
        {
            let kind = if is_security { "security" } else { "normal_form" };
            let message = format!("unknown field {field:?} in a game of type {kind:?}");
            return Err(InputError::new("unknown_field", message)).within(field);
        }
        if is_security { self.security(options) } else { self.normal_form(options) }
    }

    fn normal_form(self, options: &ReadOptions) -> Result<Game, InputError> {
        let Payoffs { shape, numbers } = self.payoffs.ok_or_else(|| missing("payoffs"))?;
        let mut game = match self.players {
            Some(drafts) => NormalForm::new(players(drafts, &shape).within("players")?, numbers)?,
            None => NormalForm::from_shape(&shape, numbers)?,
        };
        if let Some(title) = self.title {
            game = game.with_title(title);
        }
        // Constraints are on the leader that the file names, or else on the one finally chosen.
        let constrain = |game: NormalForm| {
            let actions = &game.players()[game.leader()].actions;
            let constraints = constraints(self.constraints, "action", actions, options)?;
            game.with_constraints(constraints)
        };
        let leader = match self.leader {
            Some(Leader::Index(index)) => index,
            Some(Leader::Name(name)) => overrides::player_named(&game, &name).within("leader")?,
            None => return Ok(constrain(overrides::apply(game, options)?)?.into()),
        };
        Ok(overrides::apply(constrain(game.with_leader(leader)?)?, options)?.into())
    }

    fn security(self, options: &ReadOptions) -> Result<Game, InputError> {
        let targets = self.targets.ok_or_else(|| missing("targets"))?;
        let attackers = self.attackers.ok_or_else(|| missing("attackers"))?;
        if self.resources.or(options.resources).is_none() {
            return Err(missing("resources"));
        }
        let resources = overrides::resources(self.resources, options)?;
        let names: Vec<String> = targets.iter().map(|target| target.name.clone()).collect();
        let attackers = security::attackers(attackers, &targets, &names, resources)?;
        let mut game = Security::new(resources, targets, attackers)?
            .with_interaction(self.interaction.unwrap_or_default())
            .with_constraints(constraints(self.constraints, "target", &names, options)?)?;
        if let Some(title) = self.title {
            game = game.with_title(title);
        }
        Ok(game.into())
    }
}

fn read_leader(scanner: &mut Scanner<'_>) -> Result<Leader, InputError> {
    let leader = match scanner.peek() {
        b'"' => scanner.name().map(Leader::Name),
        b'-' | b'0'..=b'9' => scanner.whole("the leader's index").map(Leader::Index),
        _ => Err(scanner.mismatch("the leader's index or name")),
    };
    leader.map_err(|error| match error.code {
        "invalid_game" => InputError { code: "invalid_leader", ..error },
        _ => error,
    })
}

fn read_player(scanner: &mut Scanner<'_>, _: usize) -> Result<PlayerDraft, InputError> {
    let (mut player, most) = (PlayerDraft::default(), scanner.limits.actions);
    scanner.fields(&["name", "actions"], |scanner, field| {
        match field {
            "name" => player.name = Some(scanner.name()?),
            _ => player.actions = Some(scanner.entries(most, field, |scanner, _| scanner.name())?),
        }
        Ok(())
    })?;
    Ok(player)
}

fn players(drafts: Vec<PlayerDraft>, shape: &[usize]) -> Result<Vec<Player>, InputError> {
    let disagree = |what: &str, listed: usize, table: usize| {
        let message = format!("the payoffs are for {table} {what}, and this list has {listed}");
        InputError::new("invalid_game", message)
    };
    if drafts.len() != shape.len() {
        return Err(disagree("players", drafts.len(), shape.len()));
    }
    let player = |(index, (draft, &count)): (usize, (PlayerDraft, &usize))| {
        let usual = Player::numbered(index, if draft.actions.is_some() { 0 } else { count });
        let actions = draft.actions.unwrap_or(usual.actions);
        if actions.len() != count {
            return Err(disagree("actions", actions.len(), count).at(format!("/{index}/actions")));
        }
        Ok(Player::new(draft.name.unwrap_or(usual.name), actions))
    };
    drafts.into_iter().zip(shape).enumerate().map(player).collect()
}

fn read_constraint(scanner: &mut Scanner<'_>, _: usize) -> Result<ConstraintDraft, InputError> {
    let (mut coefficients, mut min, mut max) = (None, None, None);
    scanner.fields(&["coefficients", "min", "max"], |scanner, field| {
        match field {
            "coefficients" => coefficients = Some(scanner.numbers()?),
            "min" => min = Some(scanner.rational()?),
            _ => max = Some(scanner.rational()?),
        }
        Ok(())
    })?;
    let coefficients = coefficients.ok_or_else(|| missing("coefficients"))?;
    Ok(ConstraintDraft { coefficients, min, max })
}

fn constraints(
    drafts: Vec<ConstraintDraft>,
    kind: &'static str,
    names: &[String],
    options: &ReadOptions,
) -> Result<Vec<Constraint>, InputError> {
    if drafts.is_empty() {
        return Ok(Vec::new());
    }
    // An object with one key becomes a full row, so the rows are counted before they are made.
    let entries = drafts.len().saturating_mul(names.len());
    Budget::new(&options.limits).spend(&Rational::ZERO, entries).within("constraints")?;
    let names = Names::new(kind, names);
    let constraint = |(index, draft): (usize, ConstraintDraft)| {
        let row = names.arrange(draft.coefficients, |_| Some(Rational::ZERO));
        Ok(Constraint::new(row.within("coefficients").within(index)?, draft.min, draft.max))
    };
    drafts.into_iter().enumerate().map(constraint).collect::<Result<_, _>>().within("constraints")
}
