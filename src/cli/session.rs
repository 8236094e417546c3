//! A command's solver, with what the user is told about it: notes, warnings and `--stats`.

use std::fmt::Write;
use std::time::Instant;

use serde_json::json;

use super::failure::{Failure, say, to_standard_error};
use super::flags::{OutputFlags, SearchFlags};
use super::input::Entry;
use crate::format::{OutputFormat, printable};
use crate::grid::Puzzle;
use crate::search::{Conclusion, Goal, Outcome};
use crate::solver::{Backend, Settings, Solver};
use crate::sweep::show_time;

pub(super) struct Session {
    pub solver: Solver,
    started: Instant,
    /// The format in which to print the statistics at the end, if they are wanted.
    stats: Option<OutputFormat>,
}

impl Session {
    pub fn open(search: &SearchFlags, output: &OutputFlags) -> Result<Self, Failure> {
        Self::with(search.settings(), search.stats.then(|| output.format()))
    }

    pub fn with(settings: Settings, stats: Option<OutputFormat>) -> Result<Self, Failure> {
        let started = Instant::now();
        let mut session = Self { solver: Solver::new(settings)?, started, stats };
        note_software_adapter(&session.solver);
        session.pass_on_warning();
        Ok(session)
    }

    /// See [`Solver::fork`].
    pub fn fork(&self) -> impl Iterator<Item = Self> {
        self.solver.fork().into_iter().map(|solver| Self {
            solver,
            started: self.started,
            stats: None,
        })
    }

    /// Searches the entries that hold a puzzle, and calls `visit` with each entry in order until it
    /// comes to one that cancellation cut short. An entry that is invalid comes with its message.
    #[inline]
    pub fn search<'a>(
        &mut self,
        batch: &'a [Entry],
        goal: Goal,
        mut visit: impl FnMut(&'a Entry, Result<(&'a Puzzle, &Outcome), String>),
    ) -> Result<(), Failure> {
        let mut puzzles = Vec::with_capacity(batch.len());
        puzzles.extend(batch.iter().filter_map(Entry::puzzle));
        let outcomes = self.solver.search(&puzzles, goal)?;
        self.pass_on_warning();
        let mut outcomes =
            outcomes.iter().take_while(|outcome| outcome.conclusion != Conclusion::Cancelled);
        for entry in batch {
            let result = match &entry.record.puzzle {
                Err(defect) => Err(entry.locate(defect)),
                Ok(puzzle) => {
                    let Some(outcome) = outcomes.next() else { break };
                    outcome
                        .clash(puzzle)
                        .map_or(Ok((puzzle, outcome)), |clash| Err(entry.locate(clash)))
                }
            };
            visit(entry, result);
        }
        Ok(())
    }

    pub fn pass_on_warning(&mut self) {
        if let Some(fault) = self.solver.take_warning() {
            say(format_args!("warning: {fault}; the CPU does its work"));
        }
    }

    /// What has done the searching so far, as in "on the CPU".
    pub fn place(&self) -> String {
        let cpu = format!("the CPU with {}", self.solver.cpu().instructions());
        match (self.solver.settings().backend, self.solver.adapter()) {
            (Backend::Reference, _) => "the reference backtracker".into(),
            (Backend::Gpu, Some(adapter)) => adapter.to_string(),
            (_, Some(adapter)) if self.solver.stats().gpu_nodes > 0 => {
                format!("{cpu} and {adapter}")
            }
            _ => cpu,
        }
    }

    fn backend(&self) -> &'static str {
        match self.solver.settings().backend {
            Backend::Auto if self.solver.stats().gpu_nodes > 0 => "cpu+gpu",
            Backend::Auto => "cpu",
            named => named.name(),
        }
    }

    fn stats_as_json(&self) -> String {
        let (stats, adapter) = (self.solver.stats(), self.solver.adapter());
        json!({
            "backend": self.backend(),
            "adapter": adapter.map(|adapter| &adapter.name),
            "software_adapter": adapter.map(|adapter| adapter.is_software),
            "instructions": self.solver.cpu().instructions(),
            "threads": self.solver.cpu().threads(),
            "puzzles": stats.puzzles,
            "frontier_boards": stats.frontier_boards,
            "cpu_nodes": stats.cpu_nodes,
            "learned_puzzles": stats.learned_puzzles,
            "gpu_nodes": stats.gpu_nodes,
            "dispatches": stats.dispatches,
            "gpu_utilisation": stats.gpu_utilisation(),
            "device_start_seconds": stats.device_start.as_secs_f64(),
            "shader_compile_seconds": stats.shader_compile.as_secs_f64(),
            "seconds": self.started.elapsed().as_secs_f64(),
        })
        .to_string()
    }

    fn stats_as_text(&self) -> String {
        let stats = self.solver.stats();
        let mut text = String::new();
        let mut row = |name: &str, value: &dyn ToString| {
            _ = writeln!(text, "{name:<17}{}", value.to_string())
        };
        row("ran on", &printable(&self.place()));
        row("threads", &self.solver.cpu().threads());
        row("puzzles", &stats.puzzles);
        row("frontier boards", &stats.frontier_boards);
        row("cpu nodes", &stats.cpu_nodes);
        if stats.learned_puzzles > 0 {
            row("clause learning", &format!("{} of the puzzles", stats.learned_puzzles));
        }
        if let Some(utilisation) = stats.gpu_utilisation() {
            row("gpu nodes", &stats.gpu_nodes);
            row("dispatches", &stats.dispatches);
            row("useful steps", &format!("{:.1}%", 100.0 * utilisation));
            row("device start-up", &show_time(stats.device_start));
            row("shader compiling", &show_time(stats.shader_compile));
        }
        row("time", &show_time(self.started.elapsed()));
        text.trim_end().to_owned()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.solver.finish_opening();
        self.pass_on_warning();
        match self.stats {
            Some(OutputFormat::Jsonl) => to_standard_error(self.stats_as_json()),
            Some(_) => to_standard_error(self.stats_as_text()),
            None => {}
        }
    }
}

pub(super) fn note_software_adapter(solver: &Solver) {
    if let Some(adapter) = solver.adapter().filter(|adapter| adapter.is_software) {
        say(format_args!(
            "note: {} is a software adapter; its speed says nothing of a GPU's",
            adapter.name
        ));
    }
}
