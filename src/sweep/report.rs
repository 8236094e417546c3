//! A sweep's rows as an aligned table, as CSV or as JSON Lines.

use std::time::Duration;

use serde_json::{Value, json};

use super::text::TextTable;
use super::{Axes, Combination, Measurement, Timing, Trouble, show_time};
use crate::format::{OutputFormat, Table};
use crate::gpu::{AdapterSummary, DeviceError, Fault};
use crate::search::Propagation;
use crate::solver::Backend;

const COLUMNS: &[&str] = &[
    "backend",
    "bfs_level",
    "workgroup_size",
    "threads",
    "status",
    "frontier_boards",
    "nodes",
    "median_seconds",
    "min_seconds",
    "max_seconds",
    "propagate_seconds",
    "expand_seconds",
    "upload_seconds",
    "search_seconds",
    "read_back_seconds",
    "speedup",
    "efficiency",
    "overhead_seconds",
    "device_start_seconds",
    "shader_compile_seconds",
    "adapter",
    "error",
    "propagation",
    "mask_rate",
];

pub(crate) struct Report {
    table: Table,
    pub axes: Axes,
    pub adapter: Option<AdapterSummary>,
    pub rows: Vec<Measurement>,
}

/// A timing against the baseline's. The overhead is the thread-seconds spent beyond it.
#[derive(Clone, Copy)]
pub(super) struct Gain {
    pub speedup: f64,
    pub efficiency: f64,
    pub overhead: f64,
}

impl Timing {
    /// Propagate, expand, upload, search and read-back, as each thread's mean share of the median.
    pub(super) fn phases(&self, combination: Combination) -> [Duration; 5] {
        let [propagate, expand, upload, read_back] =
            [self.stats.propagate, self.stats.expand, self.stats.upload, self.stats.read_back]
                .map(|total| total / combination.threads.get() as u32);
        let search = self.median.saturating_sub(propagate + expand + upload + read_back);
        [propagate, expand, upload, search, read_back]
    }

    pub(super) fn nodes(&self) -> u64 {
        self.stats.cpu_nodes + self.stats.gpu_nodes
    }
}

impl Trouble {
    pub(super) fn status(&self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Device(DeviceError(Fault::WorkgroupTooLarge { .. })) => "unsupported",
            Self::Device(_) => "failed",
            Self::WrongAnswer(_) => "wrong",
        }
    }
}

impl Report {
    pub fn new(format: OutputFormat, axes: Axes, adapter: Option<AdapterSummary>) -> Self {
        Self { table: Table { format, columns: COLUMNS }, axes, adapter, rows: Vec::new() }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.table.format, OutputFormat::Grid | OutputFormat::Line)
    }

    pub fn header(&self, out: &mut Vec<u8>) {
        self.table.header(out);
        if self.is_text() {
            let adapter = self.adapter.iter().map(|adapter| format!("gpu: {adapter}"));
            for line in adapter.chain([self.text_table().headings()]) {
                self.text_table().fit(&line).for_each(|it| self.table.row(out, it, Value::default));
            }
        }
    }

    /// Writes a row, and keeps it for the summary and the plot.
    pub fn add(&mut self, out: &mut Vec<u8>, row: Measurement) {
        self.rows.push(row.clone());
        if !self.is_text() {
            return self.table.row(out, "", || self.values(&row));
        }
        let gain = row.result.as_ref().ok().and_then(|timing| self.gain(row.combination, timing));
        let line = self.text_table().line(&row, gain);
        self.text_table().fit(&line).for_each(|line| self.table.row(out, line, Value::default));
    }

    fn text_table(&self) -> TextTable {
        TextTable {
            is_narrow: self.table.format == OutputFormat::Grid,
            has_propagations: self.axes.propagations != [Propagation::default()],
            has_mask_rates: self.axes.mask_rates != [None],
        }
    }

    /// The set-up times and the best settings: the table's last lines, or messages beside other
    /// formats.
    pub fn summary(&self) -> Vec<String> {
        let total = |time: fn(&Timing) -> Duration| {
            show_time(self.timings().map(|(_, timing)| time(timing)).sum())
        };
        let mut lines = Vec::new();
        if self.timings().any(|(combination, _)| combination.backend == Backend::Gpu) {
            let (start, compile) =
                (total(|timing| timing.device_start), total(|timing| timing.shader_compile));
            lines.push(format!(
                "not in the times: device start-up {start}, shader compilation {compile}"
            ));
        }
        for &mask_rate in &self.axes.mask_rates {
            lines.extend(mask_rate.map(|rate| format!("at mask rate {rate}:")));
            lines.extend(self.winners(mask_rate));
        }
        lines
    }

    fn winners(&self, mask_rate: Option<f64>) -> Vec<String> {
        let fastest = |backend: Option<Backend>| {
            let timings = self.timings().filter(|(combination, _)| {
                combination.mask_rate == mask_rate
                    && backend.is_none_or(|it| combination.backend == it)
            });
            timings.min_by_key(|(_, timing)| timing.median).map(|(combination, _)| combination)
        };
        let (best, mut lines) = (fastest(None), Vec::new());
        for backend in [Backend::Cpu, Backend::Gpu] {
            let other = fastest(Some(backend)).filter(|&combination| Some(combination) != best);
            lines.extend(other.map(|it| format!("fastest on the {backend}: {}", it.flags())));
        }
        lines.extend(best.map(|combination| format!("best: {}", combination.flags())));
        lines
    }

    pub fn timings(&self) -> impl Iterator<Item = (Combination, &Timing)> {
        self.rows.iter().filter_map(|row| Some((row.combination, row.result.as_ref().ok()?)))
    }

    fn baseline(&self, mask_rate: Option<f64>) -> Option<Duration> {
        self.timings()
            .find(|&(combination, _)| combination == Combination::baseline(mask_rate))
            .map(|(_, timing)| timing.median)
    }

    pub(super) fn gain(&self, combination: Combination, timing: &Timing) -> Option<Gain> {
        let (serial, time) =
            (self.baseline(combination.mask_rate)?.as_secs_f64(), timing.median.as_secs_f64());
        let (speedup, threads) = (serial / time, combination.threads.get() as f64);
        Some(Gain { speedup, efficiency: speedup / threads, overhead: threads * time - serial })
    }

    /// A row by the names of its columns.
    pub fn values(&self, Measurement { combination, result }: &Measurement) -> Value {
        let timing = result.as_ref().ok();
        let seconds =
            |time: &dyn Fn(&Timing) -> Duration| timing.map(|timing| time(timing).as_secs_f64());
        let phase = |index: usize| seconds(&|timing| timing.phases(*combination)[index]);
        let gain = timing.and_then(|timing| self.gain(*combination, timing));
        let adapter = self.adapter.as_ref().filter(|_| combination.backend == Backend::Gpu);
        json!({
            "backend": combination.backend.name(),
            "bfs_level": combination.bfs_level.map_or(json!("auto"), Value::from),
            "workgroup_size": combination.workgroup_size,
            "threads": combination.threads,
            "status": result.as_ref().map_or_else(Trouble::status, |_| "ok"),
            "frontier_boards": timing.map(|timing| timing.stats.frontier_boards),
            "nodes": timing.map(Timing::nodes),
            "median_seconds": seconds(&|timing| timing.median),
            "min_seconds": seconds(&|timing| timing.fastest),
            "max_seconds": seconds(&|timing| timing.slowest),
            "propagate_seconds": phase(0),
            "expand_seconds": phase(1),
            "upload_seconds": phase(2),
            "search_seconds": phase(3),
            "read_back_seconds": phase(4),
            "speedup": gain.as_ref().map(|gain| gain.speedup),
            "efficiency": gain.as_ref().map(|gain| gain.efficiency),
            "overhead_seconds": gain.as_ref().map(|gain| gain.overhead),
            "device_start_seconds": seconds(&|timing| timing.device_start),
            "shader_compile_seconds": seconds(&|timing| timing.shader_compile),
            "adapter": adapter.map(ToString::to_string),
            "error": result.as_ref().err().map(ToString::to_string),
            "propagation": (combination.backend != Backend::Reference).then(|| combination.propagation.name()),
            "mask_rate": combination.mask_rate,
        })
    }
}
