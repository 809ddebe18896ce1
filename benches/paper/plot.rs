//! Mean time against the number of actions, for three players.

use std::path::Path;

use plotters::prelude::*;

use crate::methods::Series;
use crate::runs::{Outcome, Size, mean_seconds};
use crate::{published, testbed};

/// The other settings of M and α would hide these lines.
const SHOWN: [(&str, RGBColor); 3] = [
    ("bnb-milp, α = 0.1", RGBColor(213, 94, 0)),
    ("restricted-milp, M = 100", RGBColor(204, 121, 167)),
    ("qcqp", RGBColor(0, 158, 115)),
];

pub fn draw(
    path: &Path,
    testbed: &testbed::Results,
    methods: &[Series],
    time_limit: f64,
) -> Result<(), Box<dyn std::error::Error>> {
    let ours = times(testbed);
    let paper = (ours.iter())
        .filter_map(|&(actions, _)| Some((actions, published::at((3, actions))?.seconds)))
        .collect();
    let widest = ours.last().map_or(4, |point| point.0);
    let mut lines = vec![(
        "the paper (other hardware, limit 3,600 s)".to_owned(),
        RGBColor(120, 120, 120),
        paper,
    )];
    for (label, colour) in SHOWN {
        let series = methods.iter().find(|series| series.label == label).ok_or(label)?;
        lines.push((format!("{label} (limit {time_limit} s)"), colour, times(&series.results)));
    }
    lines.push(("bnb".to_owned(), RGBColor(0, 114, 178), ours));

    let area = SVGBackend::new(path, (880, 520)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("Mean time on uniform games with three players", ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(72)
        .build_cartesian_2d(0..widest + 2, (1e-5..1e4).log_scale())?;
    (chart.configure_mesh().light_line_style(TRANSPARENT).label_style(("sans-serif", 16)))
        .y_label_formatter(&|seconds| format!("{}", *seconds as f32))
        .x_desc("actions of each player")
        .y_desc("seconds")
        .draw()?;
    for (label, colour, points) in lines {
        let stroke = colour.stroke_width(2);
        (chart.draw_series(LineSeries::new(points, stroke.filled()).point_size(3))?.label(label))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], stroke));
    }
    (chart.configure_series_labels().position(SeriesLabelPosition::LowerRight))
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(area.present()?)
}

fn times(results: &[(Size, Vec<Outcome>)]) -> Vec<(usize, f64)> {
    let three_players = results.iter().filter(|(size, _)| size.0 == 3);
    three_players.map(|(size, outcomes)| (size.1, mean_seconds(outcomes))).collect()
}
