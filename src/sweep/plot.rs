//! A sweep as an SVG picture: time against BFS level, and speed-up against threads.

use std::collections::BTreeMap;
use std::error::Error;
use std::time::Duration;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::{Combination, Report, show_time};
use crate::format::printable;
use crate::solver::Backend;

type Panel<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const GREY: RGBColor = RGBColor(130, 130, 130);
const GRID: RGBColor = RGBColor(228, 228, 228);

pub(crate) fn plot(report: &Report) -> Result<String, Box<dyn Error>> {
    let mut svg = String::new();
    let picture = SVGBackend::with_string(&mut svg, (1100, 480)).into_drawing_area();
    picture.fill(&WHITE)?;
    let adapter = report.adapter.as_ref().map_or("no GPU adapter".into(), ToString::to_string);
    let (left, right) = picture.titled(&printable(&adapter), (FONT, 20))?.split_horizontally(660);
    time_against_level(&left, report)?;
    speedup_against_threads(&right, report)?;
    picture.present()?;
    drop((left, right, picture));
    Ok(svg)
}

/// A line for each workgroup size on the GPU, and for each thread count on the CPU.
fn time_against_level(panel: &Panel, report: &Report) -> Drawn {
    let mut lines = BTreeMap::<_, Vec<(u32, f64)>>::new();
    for (combination, timing) in report.timings() {
        let Combination { bfs_level: Some(level), workgroup_size, threads, .. } = combination
        else {
            continue;
        };
        let key = (workgroup_size.is_none(), workgroup_size, threads);
        lines.entry(key).or_default().push((level, timing.median.as_secs_f64()));
    }
    let points = || lines.values().flatten();
    let (first, last) =
        (points().map(|p| p.0).min().unwrap_or(0), points().map(|p| p.0).max().unwrap_or(0));
    let least = points().map(|p| p.1).reduce(f64::min).unwrap_or(1e-3).max(1e-7);
    let most = points().map(|p| p.1).fold(least, f64::max);
    // The space above the lines is for the legend.
    let top = most * (2.0 * most / least).powf(0.1 * lines.len() as f64 + 0.1);

    let mut chart = frame(panel, "Time against BFS level")
        .build_cartesian_2d(first..last.max(first + 1), (least / 1.5..top).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("BFS level")
        .y_desc("median time")
        .y_label_formatter(&|&seconds| show_time(Duration::from_secs_f64(seconds)))
        .label_style((FONT, 14))
        .bold_line_style(GRID)
        .light_line_style(TRANSPARENT)
        .draw()?;
    for (((_, size, threads), mut line), colour) in
        lines.into_iter().zip(COLOURS.into_iter().cycle())
    {
        line.sort_by_key(|&(level, _)| level);
        let label = match size {
            Some(size) => format!("gpu, workgroup size {size}"),
            None => format!("cpu, {threads} thread{}", if threads.get() == 1 { "" } else { "s" }),
        };
        chart.draw_series(curve(line, colour))?.label(label).legend(swatch(colour));
    }
    Ok(legend(&mut chart).draw()?)
}

/// The CPU at its best level for each thread count, against one thread at its best.
fn speedup_against_threads(panel: &Panel, report: &Report) -> Drawn {
    let mut fastest = BTreeMap::new();
    for (combination, timing) in
        report.timings().filter(|(combination, _)| combination.backend == Backend::Cpu)
    {
        let time = fastest.entry(combination.threads.get() as u32).or_insert(timing.median);
        *time = timing.median.min(*time);
    }
    let speedup = |(&threads, &time)| Some((threads, fastest.get(&1)?.div_duration_f64(time)));
    let best: BTreeMap<_, _> = fastest.iter().filter_map(speedup).collect();
    let most_threads = best.keys().copied().fold(2, u32::max);
    let top = best.values().copied().fold(f64::from(most_threads), f64::max) * 1.15;

    let mut chart =
        frame(panel, "Speed-up against threads").build_cartesian_2d(1..most_threads, 0.0..top)?;
    chart
        .configure_mesh()
        .x_desc("CPU threads")
        .y_desc("speed-up over one thread")
        .label_style((FONT, 14))
        .bold_line_style(GRID)
        .light_line_style(TRANSPARENT)
        .draw()?;
    let ideal = [1, most_threads].map(|threads| (threads, f64::from(threads)));
    chart
        .draw_series(DashedLineSeries::new(ideal, 6, 4, GREY.stroke_width(2)))?
        .label("ideal")
        .legend(swatch(GREY));
    let measured = curve(best.into_iter().collect(), COLOURS[0]);
    chart.draw_series(measured)?.label("cpu, at the best level").legend(swatch(COLOURS[0]));
    Ok(legend(&mut chart).draw()?)
}

fn frame<'a, 'b>(panel: &'a Panel<'b>, caption: &str) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(panel);
    builder.caption(caption, (FONT, 17)).margin(14).x_label_area_size(42).y_label_area_size(76);
    builder
}

fn curve<'a>(points: Vec<(u32, f64)>, colour: RGBColor) -> LineSeries<SVGBackend<'a>, (u32, f64)> {
    LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3)
}

fn swatch(colour: RGBColor) -> impl Fn((i32, i32)) -> PathElement<(i32, i32)> {
    move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2))
}

fn legend<'a, 'b, C: CoordTranslate>(
    chart: &'b mut ChartContext<'a, SVGBackend<'a>, C>,
) -> plotters::chart::SeriesLabelStyle<'a, 'b, SVGBackend<'a>, C> {
    let mut style = chart.configure_series_labels();
    style
        .position(SeriesLabelPosition::UpperLeft)
        .label_font((FONT, 14))
        .background_style(WHITE.mix(0.85));
    style
}
