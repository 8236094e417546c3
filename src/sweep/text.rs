//! A sweep's rows as aligned text.

use std::time::Duration;

use super::report::Gain;
use super::{Combination, Measurement, Timing};
use crate::solver::Backend;

const TERMINAL_WIDTH: usize = 100;

/// A time in the unit that suits it.
pub(crate) fn show_time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..0.001 => format!("{:.0} µs", seconds * 1e6),
        seconds @ ..1.0 => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{seconds:.2} s"),
    }
}

#[derive(Clone, Copy)]
pub(super) struct TextTable {
    /// It is for a terminal, and leaves out what does not fit.
    pub is_narrow: bool,
    pub has_propagations: bool,
    pub has_mask_rates: bool,
}

/// A cell of the table: its heading, padded to the column's width, and its text.
type Field = (&'static str, String);

impl TextTable {
    pub fn headings(self) -> String {
        let (settings, figures) =
            (self.settings(Combination::baseline(None)), self.figures(None, None));
        settings.iter().chain(&figures).map(|field| field.0).collect::<Vec<_>>().join(" ")
    }

    pub fn line(
        self,
        Measurement { combination, result }: &Measurement,
        gain: Option<Gain>,
    ) -> String {
        let mut fields = self.settings(*combination);
        match result {
            Ok(timing) => fields.extend(self.figures(Some((*combination, timing)), gain)),
            Err(trouble) => fields.push(("", format!(" {}: {trouble}", trouble.status()))),
        }
        let padded = fields.iter().map(|(heading, text)| format!("{text:>0$}", heading.len()));
        padded.collect::<Vec<_>>().join(" ").trim_end().to_owned()
    }

    /// Breaks a line that is too long, between words.
    pub fn fit(self, mut line: &str) -> impl Iterator<Item = &str> {
        std::iter::from_fn(move || {
            let too_far = line.char_indices().nth(TERMINAL_WIDTH).filter(|_| self.is_narrow);
            let end =
                too_far.map_or(line.len(), |(at, _)| line[..at].rfind(' ').unwrap_or(0).max(1));
            let piece;
            (piece, line) = line.split_at(line.ceil_char_boundary(end));
            (!piece.is_empty()).then_some(piece)
        })
    }

    fn settings(self, combination: Combination) -> Vec<Field> {
        let or_dash = |value: Option<String>| value.unwrap_or("-".into());
        let mut fields = vec![
            ("  backend", combination.backend.to_string()),
            ("level", combination.level_name()),
            ("group", or_dash(combination.workgroup_size.map(|size| size.to_string()))),
            ("threads", combination.threads.to_string()),
        ];
        if self.has_propagations {
            let applies = combination.backend != Backend::Reference;
            fields.push((
                "propagation",
                or_dash(applies.then(|| combination.propagation.to_string())),
            ));
        }
        if self.has_mask_rates {
            fields.push((" mask", or_dash(combination.mask_rate.map(|rate| rate.to_string()))));
        }
        fields
    }

    fn figures(self, timed: Option<(Combination, &Timing)>, gain: Option<Gain>) -> Vec<Field> {
        let of_timing =
            |text: &dyn Fn(&Timing) -> String| timed.map(|it| text(it.1)).unwrap_or_default();
        let of_gain = |text: fn(Gain) -> String| gain.map(text).unwrap_or_default();
        let mut fields = vec![
            ("frontier", of_timing(&|it| it.stats.frontier_boards.to_string())),
            ("     nodes", of_timing(&|it| it.nodes().to_string())),
            ("  median", of_timing(&|it| show_time(it.median))),
        ];
        if !(self.is_narrow && (self.has_propagations || self.has_mask_rates)) {
            let range =
                |it: &Timing| format!("{}-{}", show_time(it.fastest), show_time(it.slowest));
            fields.push(("            range", of_timing(&range)));
        }
        if !self.is_narrow {
            let phases =
                timed.map(|(combination, timing)| timing.phases(combination).map(show_time));
            let headings = ["propagate", "  expand", "  upload", "  search", "read-back"];
            fields.extend(headings.into_iter().zip(phases.unwrap_or_default()));
        }
        fields.push(("speed-up", of_gain(|it| format!("{:.2}x", it.speedup))));
        fields.push(("efficiency", of_gain(|it| format!("{:.0}%", 100.0 * it.efficiency))));
        if !self.is_narrow {
            fields.push((
                " overhead",
                of_gain(|Gain { overhead, .. }| {
                    let sign = if overhead < 0.0 { "-" } else { "" };
                    format!("{sign}{}", show_time(Duration::from_secs_f64(overhead.abs())))
                }),
            ));
        }
        fields
    }
}
