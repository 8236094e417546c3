//! Which adapters to try, and in what order.

use std::fmt;

use super::device::Device;
use super::{Fault, adapters_on};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct AdapterSummary {
    pub name: String,
    pub api: String,
    pub driver: String,
    /// It runs on the CPU, so its speed says nothing of a GPU's.
    pub is_software: bool,
    pub largest_workgroup: u32,
    pub largest_binding: u64,
}

impl fmt::Display for AdapterSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_software { "software adapter" } else { "GPU" };
        write!(f, "{} [{kind}, {}]", self.name, self.api)
    }
}

/// An adapter that has not been opened.
pub(crate) struct Candidate {
    pub summary: AdapterSummary,
    pub(super) open: Box<dyn FnOnce() -> Result<Box<dyn Device>, Fault> + Send>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Apis {
    /// Vulkan, Metal and DirectX 12, or whatever `WGPU_BACKEND` names.
    Primary,
    OpenGl,
}

/// The adapters that can run compute shaders, best first.
pub(crate) fn adapters() -> Vec<Candidate> {
    gather(adapters_on)
}

/// OpenGL mostly shows the same devices again, so it is loaded only when no GPU has turned up.
fn gather(adapters_on: impl Fn(Apis) -> Vec<Candidate>) -> Vec<Candidate> {
    let mut found = adapters_on(Apis::Primary);
    if found.iter().all(|candidate| candidate.summary.is_software) {
        let mut more = adapters_on(Apis::OpenGl);
        more.retain(|candidate| found.is_empty() || !candidate.summary.is_software);
        found.splice(..0, more);
    }
    found
}

/// Which adapter to open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Any,
    Hardware,
    /// The first whose name contains this, in either case.
    Named(String),
}

impl Wanted {
    /// The adapter called `name` or named in `WGPU_ADAPTER_NAME`, and `self` if neither is given.
    pub fn unless_named(self, name: Option<&str>) -> Self {
        let name = name.map(str::to_owned).or_else(|| std::env::var("WGPU_ADAPTER_NAME").ok());
        name.filter(|name| !name.is_empty()).map_or(self, Self::Named)
    }

    pub fn accepts(&self, adapter: &AdapterSummary) -> bool {
        match self {
            Self::Any => true,
            Self::Hardware => !adapter.is_software,
            Self::Named(name) => adapter.name.to_lowercase().contains(&name.to_lowercase()),
        }
    }

    /// Those to try in turn. A software adapter never stands in for a GPU that has failed.
    pub fn select(&self, mut adapters: Vec<Candidate>) -> Result<Vec<Candidate>, Fault> {
        let mut summaries = adapters.iter().map(|candidate| &candidate.summary);
        let Some(best) = summaries.clone().find(|summary| self.accepts(summary)) else {
            let known: Vec<_> = summaries.by_ref().map(|it| format!("{:?}", it.name)).collect();
            return Err(match self {
                Self::Named(name) if !known.is_empty() => {
                    Fault::UnknownAdapter { wanted: name.clone(), known: known.join(", ") }
                }
                _ => Fault::NoAdapter,
            });
        };
        let is_software = best.is_software;
        adapters.retain(|it| self.accepts(&it.summary) && it.summary.is_software == is_software);
        Ok(adapters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Those whose names begin with "soft" are software.
    fn named(names: &[&str]) -> Vec<Candidate> {
        let candidate = |name: &&str| {
            let (name, is_software) = (name.to_string(), name.starts_with("soft"));
            let summary = AdapterSummary { name, is_software, ..AdapterSummary::default() };
            Candidate { summary, open: Box::new(|| Err(Fault::NoAdapter)) }
        };
        names.iter().map(candidate).collect()
    }

    fn names(adapters: Vec<Candidate>) -> Vec<String> {
        adapters.into_iter().map(|candidate| candidate.summary.name).collect()
    }

    #[test]
    fn a_software_driver_does_not_hide_a_gpu_that_has_only_opengl() {
        let found = |primary: &[&str], gl: &[&str]| {
            names(gather(|apis| named(if apis == Apis::Primary { primary } else { gl })))
        };
        assert_eq!(found(&["soft"], &["old card", "soft gl"]), ["old card", "soft"]);
        assert_eq!(found(&["card", "soft"], &["card again"]), ["card", "soft"]);
        assert_eq!(found(&[], &["soft gl"]), ["soft gl"]);
    }

    #[test]
    fn only_another_gpu_stands_in_for_a_gpu() {
        let selected = |all: &[&str]| names(Wanted::Any.select(named(all)).unwrap());
        assert_eq!(selected(&["discrete", "integrated", "soft"]), ["discrete", "integrated"]);
        assert_eq!(selected(&["soft", "soft too"]), ["soft", "soft too"]);
    }
}
