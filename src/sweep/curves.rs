//! A sweep's timings as curves along one of its axes.
//!
//! The curves differ in their back end and in at most one further setting. Whatever else was varied
//! is held where that curve is fastest, but the mask rate at its last: puzzles are not settings.

use super::{Axes, Combination, Report};
use crate::solver::Backend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    MaskRate,
    Propagation,
    Level,
    WorkgroupSize,
    Threads,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    /// Which of the axis's values it is at.
    pub place: usize,
    pub seconds: Option<f64>,
    pub boards: Option<u64>,
    pub speedup: Option<f64>,
}

pub(super) struct Curve {
    pub name: String,
    /// The other settings that were varied, as they are on this curve.
    pub held: Vec<String>,
    /// It is there to compare the others with.
    pub is_yardstick: bool,
    pub points: Vec<Point>,
}

pub(super) struct Curves {
    pub axis: Axis,
    pub values: Vec<String>,
    pub lines: Vec<Curve>,
}

impl Axis {
    const ALL: [Self; 5] =
        [Self::MaskRate, Self::Propagation, Self::Level, Self::WorkgroupSize, Self::Threads];

    /// With nothing varied there is still a picture, of the level.
    pub fn varied_in(axes: &Axes) -> impl Iterator<Item = Self> {
        let is_varied = |axis: &Self| axis.values(axes).len() > 1;
        let none = !Self::ALL.iter().any(is_varied);
        Self::ALL.into_iter().filter(move |axis| is_varied(axis) || none && *axis == Self::Level)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::MaskRate => "mask rate",
            Self::Propagation => "propagation",
            Self::Level => "BFS level",
            Self::WorkgroupSize => "workgroup size",
            Self::Threads => "threads",
        }
    }

    /// `None` if it does not apply.
    fn value(self, combination: Combination) -> Option<String> {
        match self {
            Self::MaskRate => combination.mask_rate.map(|rate| rate.to_string()),
            _ if combination.backend == Backend::Reference => None,
            Self::Propagation => Some(combination.propagation.to_string()),
            Self::Level => Some(combination.level_name()),
            Self::WorkgroupSize => combination.workgroup_size.map(|size| size.to_string()),
            Self::Threads => {
                (combination.backend == Backend::Cpu).then(|| combination.threads.to_string())
            }
        }
    }

    /// In the order in which they were asked for.
    fn values(self, axes: &Axes) -> Vec<String> {
        let mut values = Vec::new();
        let all = axes.mask_rates.iter().flat_map(|&rate| axes.asked_for(rate));
        for value in all.filter_map(|combination| self.value(combination)) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        values
    }

    fn describe(self, combination: Combination) -> Option<String> {
        Some(format!("{} {}", self.name(), self.value(combination)?))
    }

    /// The curve that a combination belongs to along this axis, and the settings that it holds.
    fn classify(self, varied: &[Self], combination: Combination) -> (String, Vec<String>) {
        let applies = |axis: &Self| *axis != self && axis.value(combination).is_some();
        let others = || varied.iter().copied().filter(applies);
        let further = others().find(|axis| !matches!(axis, Self::MaskRate | Self::Level));
        let name = match further.and_then(|axis| axis.describe(combination)) {
            Some(further) => format!("{}, {further}", combination.backend),
            None => combination.backend.to_string(),
        };
        let held = others().filter(|&axis| Some(axis) != further);
        (name, held.filter_map(|axis| axis.describe(combination)).collect())
    }
}

impl Curve {
    /// Lower for more points, and then for shorter times.
    fn rank(&self) -> (isize, f64) {
        let times = self.points.iter().filter_map(|point| point.seconds);
        (-(self.points.len() as isize), times.map(f64::ln).sum())
    }
}

impl Curves {
    pub fn of(report: &Report, axis: Axis) -> Self {
        let axes = &report.axes;
        let (varied, values) = (Axis::varied_in(axes).collect::<Vec<_>>(), axis.values(axes));
        let first_rate = if axis == Axis::MaskRate { 0 } else { axes.mask_rates.len() - 1 };
        let rates = axes.mask_rates[first_rate..].iter();
        let asked_for: Vec<_> = rates.flat_map(|&rate| axes.asked_for(rate)).collect();

        let mut all: Vec<Curve> = Vec::new();
        for (combination, timing) in report.timings() {
            let is_yardstick = combination.backend == Backend::Reference;
            let value = axis
                .value(combination)
                .filter(|_| is_yardstick || asked_for.contains(&combination));
            let Some(place) = values.iter().position(|it| Some(it) == value.as_ref()) else {
                continue;
            };
            let point = Point {
                place,
                seconds: Some(timing.median.as_secs_f64()),
                boards: (!is_yardstick).then_some(timing.stats.frontier_boards),
                speedup: report.gain(combination, timing).map(|gain| gain.speedup),
            };
            let (name, held) = axis.classify(&varied, combination);
            match all.iter_mut().find(|it| (&it.name, &it.held) == (&name, &held)) {
                Some(curve) => curve.points.push(point),
                None => all.push(Curve { name, held, is_yardstick, points: vec![point] }),
            }
        }

        let mut lines: Vec<Curve> = Vec::new();
        for mut curve in all {
            curve.points.sort_by_key(|point| point.place);
            match lines.iter_mut().find(|line| line.name == curve.name) {
                Some(line) if curve.rank() < line.rank() => *line = curve,
                Some(_) => {}
                None => lines.push(curve),
            }
        }
        if axis == Axis::Threads {
            let ideal = axes.threads.iter().enumerate().map(|(place, threads)| Point {
                place,
                seconds: None,
                boards: None,
                speedup: Some(threads.get() as f64),
            });
            let (name, held, points) = ("ideal".into(), Vec::new(), ideal.collect());
            lines.push(Curve { name, held, is_yardstick: true, points });
        }
        Self { axis, values, lines }
    }
}
