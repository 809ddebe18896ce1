//! What the name of a row suggests: a target, or a figure about the targets.

use super::words::{self, Word, among};

const TOTALS: &str = "total totals subtotal subtotals grandtotal sum sums average averages avg mean \
                      means median stdev stddev std variance gesamt summe gesamtsumme \
                      zwischensumme insgesamt mittelwert durchschnitt somme moyenne totaux totale \
                      totali totaal totalt suma soma summa promedio média gemiddelde razem итого \
                      всего среднее 合计 总计 小计 合計 小計 平均 σ ø yhteensä toplam celkem ukupno összesen";

/// Words that total rows use, and that targets may too.
const FAINT: &str = "all overall combined aggregate min max minimum maximum count tot media result \
                     sd se deviation range mode quartile percentile worst best lowest highest \
                     summary typical";

/// Words that add nothing to `total`.
const FILLERS: &str = "grand weighted sub sous of the targets sites row column général general dev \
                       standard case";

/// How strongly a label says that its row is not a target, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hint {
    /// The caller says that it is one.
    Kept,
    None,
    /// It is empty, or has a word such as `all`.
    Faint,
    /// It has a word such as `total` among others: `North total`, but also `Total refinery`.
    Partial,
    /// It says nothing else.
    Plain,
}

impl Hint {
    pub(super) fn of(label: &str) -> Self {
        let words = first_words(label);
        let any = |list| words.iter().any(|word| among(list, &word.lower));
        if !any(TOTALS) {
            let is_faint = any(FAINT) || label == "∑" || is_percentile(label);
            return if is_faint { Self::Faint } else { Self::None };
        }
        if is_statistic(label) { Self::Plain } else { Self::Partial }
    }

    pub(super) fn names_total(self) -> bool {
        self >= Self::Partial
    }
}

/// Whether a label has no word but those of statistics: `Overall` or `25%`, and not `All Saints`.
pub(super) fn is_statistic(label: &str) -> bool {
    let is_idle =
        |word: &Word| [TOTALS, FAINT, FILLERS].iter().any(|list| among(list, &word.lower));
    is_percentile(label) || first_words(label).iter().all(is_idle)
}

fn is_percentile(label: &str) -> bool {
    label.strip_suffix('%').is_some_and(|share| share.parse::<f64>().is_ok())
}

fn first_words(label: &str) -> Vec<Word<'_>> {
    words::split(&label[..label.floor_char_boundary(200)])
}
