//! A sweep as an SVG picture: for each setting that was varied, a row of three panels.

use std::error::Error;
use std::time::Duration;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::curves::{Axis, Curves, Point};
use super::{Report, show_time};
use crate::format::printable;

type Panel<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GREY: RGBColor = RGBColor(130, 130, 130);
const GRID: RGBColor = RGBColor(228, 228, 228);

const WIDTH: u32 = 1200;
const TITLE_HEIGHT: u32 = 36;
const PANEL_HEIGHT: u32 = 300;
const LEGEND_LINE: u32 = 22;
const LEGENDS_A_LINE: usize = 2;

pub(crate) fn plot(report: &Report) -> Result<String, Box<dyn Error>> {
    let rows: Vec<_> = Axis::varied_in(&report.axes).map(|axis| Curves::of(report, axis)).collect();
    let height =
        TITLE_HEIGHT + rows.iter().map(|row| PANEL_HEIGHT + legend_height(row)).sum::<u32>();
    let mut svg = String::new();
    let picture = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
    picture.fill(&WHITE)?;
    let title = report.adapter.as_ref().map_or("On the CPU".into(), |it| format!("gpu: {it}"));
    let (top, mut rest) = picture.split_vertically(TITLE_HEIGHT);
    top.titled(&printable(&title), (FONT, 20))?;
    for curves in &rows {
        let (panels, legend);
        (panels, rest) = rest.split_vertically(PANEL_HEIGHT);
        (legend, rest) = rest.split_vertically(legend_height(curves));
        for (quantity, panel) in QUANTITIES.iter().zip(panels.split_evenly((1, 3))) {
            quantity.draw(&panel, curves)?;
        }
        draw_legend(&legend, curves)?;
    }
    picture.present()?;
    drop((top, rest, picture));
    Ok(svg)
}

const QUANTITIES: [Quantity; 3] = [
    Quantity {
        name: "Time",
        value: |point| Some(point.seconds?.max(1e-7)),
        label: |&seconds| show_time(Duration::from_secs_f64(seconds)).replace(".0 ", " "),
    },
    Quantity { name: "Frontier boards", value: |point| Some(point.boards? as f64), label: rounded },
    Quantity { name: "Speed-up", value: |point| point.speedup, label: |it| rounded(it) + "x" },
];

fn rounded(value: &f64) -> String {
    ((value * 1e4).round() / 1e4).to_string()
}

/// What one panel shows.
struct Quantity {
    name: &'static str,
    value: fn(&Point) -> Option<f64>,
    label: fn(&f64) -> String,
}

impl Quantity {
    /// The scale is logarithmic if the values span more than a linear one can show.
    fn draw(&self, panel: &Panel, curves: &Curves) -> Drawn {
        let values = || curves.lines.iter().flat_map(|it| self.points(&it.points)).map(|it| it.1);
        match (values().reduce(f64::min), values().reduce(f64::max)) {
            (Some(least), Some(most)) if least > 0.0 && most > 30.0 * least => {
                self.draw_in(panel, curves, (least / 2.0..most * 2.0).log_scale())
            }
            (_, most) => {
                self.draw_in(panel, curves, 0.0..1.1 * most.filter(|&it| it > 0.0).unwrap_or(1.0))
            }
        }
    }

    fn points(&self, points: &[Point]) -> Vec<(f64, f64)> {
        points.iter().filter_map(|it| Some((it.place as f64, (self.value)(it)?))).collect()
    }

    fn draw_in<Y>(&self, panel: &Panel, curves: &Curves, range: Y) -> Drawn
    where
        Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let places = curves.values.len();
        let value_at = |&place: &f64| {
            let value =
                curves.values.get(place as usize).filter(|_| place.fract() == 0.0 && place >= 0.0);
            value.cloned().unwrap_or_default()
        };
        let mut chart = ChartBuilder::on(panel)
            .caption(format!("{} against {}", self.name, curves.axis.name()), (FONT, 17))
            .margin(12)
            .x_label_area_size(24)
            .y_label_area_size(72)
            .build_cartesian_2d(-0.2..places as f64 - 0.8, range)?;
        chart
            .configure_mesh()
            .x_labels(places.min(12) + 1)
            .y_labels(8)
            .x_label_formatter(&value_at)
            .y_label_formatter(&self.label)
            .label_style((FONT, 14))
            .bold_line_style(GRID)
            .light_line_style(TRANSPARENT)
            .draw()?;
        for (line, colour) in curves.lines.iter().zip(colours(curves)) {
            let series =
                LineSeries::new(self.points(&line.points), colour.filled().stroke_width(2));
            chart.draw_series(series.point_size(3))?;
        }
        Ok(())
    }
}

fn colours(curves: &Curves) -> impl Iterator<Item = RGBColor> {
    let colours = curves.lines.iter().zip(COLOURS.into_iter().cycle());
    colours.map(|(line, colour)| if line.is_yardstick { GREY } else { colour })
}

fn legend_height(curves: &Curves) -> u32 {
    LEGEND_LINE * (1 + curves.lines.len().div_ceil(LEGENDS_A_LINE) as u32)
}

fn draw_legend(area: &Panel, curves: &Curves) -> Drawn {
    for (index, (line, colour)) in curves.lines.iter().zip(colours(curves)).enumerate() {
        let x = 84 + (index % LEGENDS_A_LINE) as i32 * 560;
        let y = (index / LEGENDS_A_LINE) as i32 * LEGEND_LINE as i32;
        area.draw(&PathElement::new([(x, y + 7), (x + 18, y + 7)], colour.stroke_width(3)))?;
        let held = if line.held.is_empty() {
            String::new()
        } else {
            format!(" ({})", line.held.join(", "))
        };
        area.draw(&Text::new(format!("{}{held}", line.name), (x + 24, y), (FONT, 15)))?;
    }
    Ok(())
}
