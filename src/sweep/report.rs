//! A sweep's rows as an aligned table, as CSV or as JSON Lines.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Combination, Measurement, Timing, Trouble};
use crate::format::{OutputFormat, Table};
use crate::gpu::{AdapterSummary, DeviceError, Fault};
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
];

/// The text table's headings, each padded to the width of its column.
const HEADINGS: [&str; 16] = [
    "  backend",
    "level",
    "group",
    "threads",
    "frontier",
    "     nodes",
    "  median",
    "            range",
    "propagate",
    "  expand",
    "  upload",
    "  search",
    "read-back",
    "speed-up",
    "efficiency",
    " overhead",
];

/// A time in the unit that suits it.
pub(crate) fn show_time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..0.001 => format!("{:.0} µs", seconds * 1e6),
        seconds @ ..1.0 => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{seconds:.2} s"),
    }
}

pub(crate) struct Report {
    table: Table,
    pub adapter: Option<AdapterSummary>,
    pub rows: Vec<Measurement>,
}

/// A timing against the baseline's. The overhead is the thread-seconds spent beyond it.
struct Gain {
    speedup: f64,
    efficiency: f64,
    overhead: f64,
}

impl Timing {
    /// Propagate, expand, upload, search and read-back, as each thread's mean share of the median.
    fn phases(&self, combination: Combination) -> [Duration; 5] {
        let [propagate, expand, upload, read_back] =
            [self.stats.propagate, self.stats.expand, self.stats.upload, self.stats.read_back]
                .map(|total| total / combination.threads.get() as u32);
        let search = self.median.saturating_sub(propagate + expand + upload + read_back);
        [propagate, expand, upload, search, read_back]
    }

    fn nodes(&self) -> u64 {
        self.stats.cpu_nodes + self.stats.gpu_nodes
    }
}

impl Trouble {
    fn status(&self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Device(DeviceError(Fault::WorkgroupTooLarge { .. })) => "unsupported",
            Self::Device(_) => "failed",
            Self::WrongAnswer(_) => "wrong",
        }
    }
}

impl Report {
    pub fn new(format: OutputFormat, adapter: Option<AdapterSummary>) -> Self {
        Self { table: Table { format, columns: COLUMNS }, adapter, rows: Vec::new() }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.table.format, OutputFormat::Grid | OutputFormat::Line)
    }

    pub fn header(&self, out: &mut Vec<u8>) {
        self.table.header(out);
        if self.is_text() {
            if let Some(adapter) = &self.adapter {
                self.table.row(out, &format!("gpu: {adapter}"), Value::default);
            }
            self.table.row(out, &HEADINGS.join(" "), Value::default);
        }
    }

    /// Writes a row, and keeps it for the summary and the plot.
    pub fn add(&mut self, out: &mut Vec<u8>, row: Measurement) {
        self.rows.push(row.clone());
        self.table.row(out, &self.text(&row), || self.values(&row));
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
        let fastest = |backend: Option<Backend>| {
            let timings = self
                .timings()
                .filter(|(combination, _)| backend.is_none_or(|b| combination.backend == b));
            timings.min_by_key(|(_, timing)| timing.median).map(|(combination, _)| combination)
        };
        let best = fastest(None);
        for backend in [Backend::Cpu, Backend::Gpu] {
            let other = fastest(Some(backend)).filter(|&combination| Some(combination) != best);
            lines.extend(
                other.map(|combination| {
                    format!("fastest on the {backend}: {}", combination.flags())
                }),
            );
        }
        lines.extend(best.map(|combination| format!("best: {}", combination.flags())));
        lines
    }

    pub fn timings(&self) -> impl Iterator<Item = (Combination, &Timing)> {
        self.rows.iter().filter_map(|row| Some((row.combination, row.result.as_ref().ok()?)))
    }

    fn baseline(&self) -> Option<Duration> {
        self.timings()
            .find(|&(combination, _)| combination == Combination::BASELINE)
            .map(|(_, timing)| timing.median)
    }

    fn gain(&self, combination: Combination, timing: &Timing) -> Option<Gain> {
        let (serial, time) = (self.baseline()?.as_secs_f64(), timing.median.as_secs_f64());
        let (speedup, threads) = (serial / time, combination.threads.get() as f64);
        Some(Gain { speedup, efficiency: speedup / threads, overhead: threads * time - serial })
    }

    fn text(&self, Measurement { combination, result }: &Measurement) -> String {
        let size = combination.workgroup_size.map_or("-".into(), |size| size.to_string());
        let mut cells = vec![
            combination.backend.to_string(),
            combination.level_name(),
            size,
            combination.threads.to_string(),
        ];
        match result {
            Err(trouble) => cells.push(format!(" {}: {trouble}", trouble.status())),
            Ok(timing) => {
                let range = format!("{}-{}", show_time(timing.fastest), show_time(timing.slowest));
                cells.extend([
                    timing.stats.frontier_boards.to_string(),
                    timing.nodes().to_string(),
                    show_time(timing.median),
                    range,
                ]);
                cells.extend(timing.phases(*combination).map(show_time));
                if let Some(Gain { speedup, efficiency, overhead }) =
                    self.gain(*combination, timing)
                {
                    let sign = if overhead < 0.0 { "-" } else { "" };
                    let overhead =
                        format!("{sign}{}", show_time(Duration::from_secs_f64(overhead.abs())));
                    cells.extend([
                        format!("{speedup:.2}x"),
                        format!("{:.0}%", 100.0 * efficiency),
                        overhead,
                    ]);
                }
            }
        }
        let padded =
            cells.iter().zip(HEADINGS).map(|(cell, heading)| format!("{cell:>0$}", heading.len()));
        padded.collect::<Vec<_>>().join(" ")
    }

    fn values(&self, Measurement { combination, result }: &Measurement) -> Value {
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
        })
    }
}
