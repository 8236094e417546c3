//! A kernel compiled for one shape and workgroup size.

use super::device::Device;
use super::kernel::Kernel;

pub(super) struct Program {
    pub workgroup_size: u32,
    pub search: wgpu::ComputePipeline,
    pub share: wgpu::ComputePipeline,
}

/// The parameters, then the log, the solved flags, the slots and the lanes' states.
pub(super) fn bind_group_layout(device: &Device) -> wgpu::BindGroupLayout {
    let entries = [0, 1, 2, 3, 4].map(|binding| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: wgpu::BindingType::Buffer {
            ty: match binding {
                0 => wgpu::BufferBindingType::Uniform,
                _ => wgpu::BufferBindingType::Storage { read_only: false },
            },
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        count: None,
    });
    let descriptor = wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries };
    device.device.create_bind_group_layout(&descriptor)
}

impl Program {
    pub fn compile(device: &Device, kernel: Kernel, workgroup_size: u32) -> Self {
        let module = device.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("kernel"),
            source: wgpu::ShaderSource::Wgsl(kernel.source().into()),
        });
        let layout = device.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&bind_group_layout(device))],
            ..Default::default()
        });
        let constants = &kernel.overrides(workgroup_size);
        let pipeline = |entry_point| {
            device.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry_point),
                layout: Some(&layout),
                module: &module,
                entry_point: Some(entry_point),
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants,
                    ..Default::default()
                },
                cache: None,
            })
        };
        Self { workgroup_size, search: pipeline("search"), share: pipeline("share") }
    }
}
