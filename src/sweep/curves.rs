//! A sweep's timings as curves along one of its axes.
//!
//! The curves differ in their back end and in at most one further setting. Whatever else was varied
//! is taken at its fastest, but the mask rate at its last: different puzzles cannot be compared.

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

    /// The curve that a combination belongs to along this axis. `varied` has all that were.
    fn curve_name(self, varied: &[Self], combination: Combination) -> String {
        let further = [Self::Propagation, Self::WorkgroupSize, Self::Threads].into_iter();
        let mut further = further.filter(|axis| *axis != self && varied.contains(axis));
        match further.find_map(|axis| Some((axis.name(), axis.value(combination)?))) {
            Some((name, value)) => format!("{}, {name} {value}", combination.backend),
            None => combination.backend.to_string(),
        }
    }
}

impl Curves {
    pub fn of(report: &Report, axis: Axis) -> Self {
        let axes = &report.axes;
        let varied: Vec<_> = Axis::varied_in(axes).collect();
        let rates =
            &axes.mask_rates[if axis == Axis::MaskRate { 0 } else { axes.mask_rates.len() - 1 }..];
        let asked_for: Vec<_> = rates.iter().flat_map(|&rate| axes.asked_for(rate)).collect();
        let mut curves = Self { axis, values: axis.values(axes), lines: Vec::new() };
        for (combination, timing) in report.timings() {
            let is_yardstick = combination.backend == Backend::Reference;
            let value = axis
                .value(combination)
                .filter(|_| is_yardstick || asked_for.contains(&combination));
            let Some(place) = curves.values.iter().position(|it| Some(it) == value.as_ref()) else {
                continue;
            };
            let point = Point {
                place,
                seconds: Some(timing.median.as_secs_f64()),
                boards: (!is_yardstick).then_some(timing.stats.frontier_boards),
                speedup: report.gain(combination, timing).map(|gain| gain.speedup),
            };
            curves.add(axis.curve_name(&varied, combination), is_yardstick, point);
        }
        if axis == Axis::Threads {
            for (place, threads) in axes.threads.iter().enumerate() {
                let speedup = Some(threads.get() as f64);
                curves.add(
                    "ideal".into(),
                    true,
                    Point { place, seconds: None, boards: None, speedup },
                );
            }
        }
        curves
    }

    /// Of two points at one place, the faster stays.
    fn add(&mut self, name: String, is_yardstick: bool, point: Point) {
        let line = match self.lines.iter().position(|line| line.name == name) {
            Some(index) => &mut self.lines[index],
            None => self.lines.push_mut(Curve { name, is_yardstick, points: Vec::new() }),
        };
        match line.points.binary_search_by_key(&point.place, |it| it.place) {
            Ok(index) if point.seconds < line.points[index].seconds => line.points[index] = point,
            Ok(_) => {}
            Err(index) => line.points.insert(index, point),
        }
    }
}
