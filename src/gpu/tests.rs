//! The shaders on other platforms, and what becomes of a job when its device fails.

use std::cell::Cell;

use naga::back::pipeline_constants::process_overrides;
use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::Fault;
use super::device::Device;
use super::kernel::Kernel;
use super::layout::{Counters, Event, Harvest};
use crate::{Backend, Count, Error, Generator, Puzzle, Settings, Shape, Solver};

#[derive(Clone, Copy, Debug)]
pub(super) enum Sabotage {
    Destroy,
    RunOutOfMemory,
    BreakALimit,
    GarbleSolutions,
    LoseTasks,
    KillDispatch,
    NameUnknownPuzzle,
}

thread_local! {
    /// What will happen to the next device that this thread opens.
    pub(super) static NEXT_DEVICE: Cell<Option<Sabotage>> = const { Cell::new(None) };
}

/// Called with the results of each dispatch.
pub(super) fn sabotage(device: &Device, mut counters: Counters, harvest: &mut Harvest) -> Counters {
    match device.sabotage {
        None => {}
        Some(Sabotage::Destroy) => device.device.destroy(),
        Some(Sabotage::RunOutOfMemory) => {
            let error = wgpu::Error::OutOfMemory { source: Box::new(std::fmt::Error) };
            device.fault.get_or_init(|| error.into());
        }
        Some(Sabotage::BreakALimit) => drop(device.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: device.device.limits().max_buffer_size + 4,
            usage: wgpu::BufferUsages::STORAGE,
            mapped_at_creation: false,
        })),
        Some(Sabotage::GarbleSolutions) => {
            harvest.solutions.iter_mut().skip(1).take(3).for_each(|word| *word = !*word)
        }
        Some(Sabotage::LoseTasks) => harvest.events.retain(|event| event.kind != Event::FINISHED),
        Some(Sabotage::KillDispatch) => counters.signed_off -= 1,
        Some(Sabotage::NameUnknownPuzzle) => {
            harvest.events.iter_mut().for_each(|event| event.puzzle = u32::MAX)
        }
    }
    counters
}

const SABOTAGES: [(Sabotage, &str); 7] = [
    (Sabotage::Destroy, "lost"),
    (Sabotage::RunOutOfMemory, "out of memory"),
    (Sabotage::BreakALimit, "refused"),
    (Sabotage::GarbleSolutions, "wrong result"),
    (Sabotage::LoseTasks, "unfinished"),
    (Sabotage::KillDispatch, "unfinished"),
    (Sabotage::NameUnknownPuzzle, "wrong result"),
];

/// Enough work for a GPU to get its share, and the counts that the CPU finds.
fn workload() -> (Vec<Puzzle>, Vec<Count>) {
    let mut cpu = Solver::new(Settings::default().backend(Backend::Cpu)).unwrap();
    let made = Generator::new(Shape::CLASSIC, 1).mask_rate(0.66).generate(&mut cpu, 2000).unwrap();
    let puzzles: Vec<_> = made.into_iter().map(|made| made.puzzle).collect();
    let counts = cpu.count_all(&puzzles, None).unwrap();
    (puzzles, counts)
}

/// Naming an adapter makes `auto` use it at once, and the empty name matches any.
fn solver(backend: Backend, sabotage: Option<Sabotage>) -> Solver {
    NEXT_DEVICE.set(sabotage);
    let solver = Solver::new(Settings::default().backend(backend).adapter("")).unwrap();
    assert!(solver.adapter().is_some(), "these tests need an adapter; scripts/test installs one");
    solver
}

#[test]
fn auto_feeds_the_cpu_and_the_gpu_from_one_queue() {
    let (puzzles, counts) = workload();
    let mut solver = solver(Backend::Auto, None);
    // The CPU may finish a batch before the kernel has compiled.
    let both_worked = (0..50).any(|_| {
        assert_eq!(solver.count_all(&puzzles, None).unwrap(), counts);
        solver.stats().gpu_nodes > 0 && solver.stats().cpu_nodes > 0
    });
    assert!(both_worked);
    assert_eq!(solver.take_warning(), None);
}

#[test]
fn auto_redoes_a_failing_devices_work_with_one_warning() {
    let (puzzles, counts) = workload();
    for (sabotage, cause) in SABOTAGES {
        let mut solver = solver(Backend::Auto, Some(sabotage));
        let warning = (0..50).find_map(|_| {
            assert_eq!(solver.count_all(&puzzles, None).unwrap(), counts, "{sabotage:?}");
            solver.take_warning()
        });
        assert!(
            warning.as_ref().is_some_and(|w| w.to_string().contains(cause)),
            "{sabotage:?}: {warning:?}"
        );
        assert_eq!(solver.count_all(&puzzles[..100], None).unwrap(), counts[..100]);
        assert_eq!((solver.take_warning(), solver.adapter()), (None, None));
    }
}

#[test]
fn a_failing_device_is_an_error_when_the_gpu_is_insisted_on() {
    let (puzzles, _) = workload();
    for (sabotage, cause) in SABOTAGES {
        let result = solver(Backend::Gpu, Some(sabotage)).count_all(&puzzles[..50], None);
        let names_cause =
            matches!(&result, Err(Error::Device(error)) if error.to_string().contains(cause));
        assert!(names_cause, "{sabotage:?}: {result:?}");
    }
}

#[test]
fn a_workgroup_past_the_limit_is_refused_before_the_driver_sees_it() {
    let settings =
        Settings::default().backend(Backend::Gpu).workgroup_size(100_000.try_into().unwrap());
    let result =
        Solver::new(settings).unwrap().count(&crate::Grid::empty(Shape::CLASSIC).into(), None);
    assert!(matches!(
        result,
        Err(Error::Device(super::DeviceError(Fault::WorkgroupTooLarge { .. })))
    ));
}

#[test]
fn every_shader_translates_to_spirv_msl_and_hlsl() {
    for shape in ["3x3", "2x3", "8x8"] {
        let kernel = Kernel::for_puzzles(shape.parse().unwrap(), std::iter::empty());
        let module = naga::front::wgsl::parse_str(kernel.source()).unwrap();
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
            .validate(&module)
            .unwrap();
        let overrides = kernel
            .overrides(64)
            .into_iter()
            .map(|(name, value)| (name.to_owned(), value))
            .collect();
        for entry in ["search", "share"] {
            let entry_point = Some((naga::ShaderStage::Compute, entry));
            let (module, info) =
                process_overrides(&module, &info, entry_point, &overrides).unwrap();

            let spirv = spv::write_vec(&module, &info, &Default::default(), None).unwrap();
            assert_eq!(spirv[0], 0x0723_0203, "the magic number of SPIR-V");

            let options = msl::Options { lang_version: (2, 1), ..Default::default() };
            let (metal, written) =
                msl::write_string(&module, &info, &options, &Default::default()).unwrap();
            assert!(
                metal.contains("kernel void")
                    && written.entry_point_names.iter().all(Result::is_ok)
            );

            let (mut directx, options, pipeline) =
                (String::new(), Default::default(), Default::default());
            let written = hlsl::Writer::new(&mut directx, &options, &pipeline)
                .write(&module, &info, None)
                .unwrap();
            assert!(
                directx.contains("[numthreads(64, 1, 1)]")
                    && written.entry_point_names.iter().all(Result::is_ok)
            );
        }
    }
}
