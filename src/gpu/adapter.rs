//! Finds the adapters, and picks one.

use wgpu::DeviceType;

use super::{AdapterSummary, Fault, Wanted};

/// The adapters that can run compute shaders, best first. `WGPU_BACKEND` narrows them.
fn all() -> Vec<wgpu::Adapter> {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Vec::new();
    }
    let requested = wgpu::Backends::from_env();
    // OpenGL only shows the same devices again, so it is not even loaded while others answer.
    let tiers = requested.map_or(vec![wgpu::Backends::PRIMARY, wgpu::Backends::GL], |b| vec![b]);
    let mut adapters =
        tiers.into_iter().map(on).find(|found| !found.is_empty()).unwrap_or_default();
    adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    });
    adapters
}

fn on(backends: wgpu::Backends) -> Vec<wgpu::Adapter> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor });
    let mut adapters = pollster::block_on(instance.enumerate_adapters(backends));
    adapters.retain(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    });
    adapters
}

pub(super) fn summarise(adapter: &wgpu::Adapter) -> AdapterSummary {
    let (info, limits) = (adapter.get_info(), adapter.limits());
    AdapterSummary {
        name: info.name,
        api: info.backend.to_string(),
        driver: format!("{} {}", info.driver, info.driver_info).trim().to_owned(),
        is_software: info.device_type == DeviceType::Cpu,
        largest_workgroup: limits
            .max_compute_invocations_per_workgroup
            .min(limits.max_compute_workgroup_size_x),
        largest_binding: limits.max_storage_buffer_binding_size.min(limits.max_buffer_size),
    }
}

pub(crate) fn adapters() -> Vec<AdapterSummary> {
    all().iter().map(summarise).collect()
}

pub(super) fn choose(wanted: &Wanted) -> Result<wgpu::Adapter, Fault> {
    let mut adapters = all();
    let summaries: Vec<_> = adapters.iter().map(summarise).collect();
    match (wanted.position_among(&summaries), wanted) {
        (Some(position), _) => Ok(adapters.swap_remove(position)),
        (None, Wanted::Named(name)) if !summaries.is_empty() => {
            let known = summaries.iter().map(|summary| format!("{:?}", summary.name));
            let known = known.collect::<Vec<_>>().join(", ");
            Err(Fault::UnknownAdapter { wanted: name.clone(), known })
        }
        (None, _) => Err(Fault::NoAdapter),
    }
}
