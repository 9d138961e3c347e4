//! A bar chart in SVG. Positions are percentages, so it fits any width without scaling its text,
//! and the styles alone show a bar's value.

use model::Amount;
use wording::count;

use crate::prelude::*;

const MOST_STEPS: i128 = 4;
const UNITS_PER_WHOLE: i128 = 100_000_000;
/// Positions are in hundredths of a percent.
const FULL: i128 = 10_000;

pub struct Bar {
    /// Under the bar. May be empty.
    pub label: String,
    /// Shown on hover and focus, and read aloud.
    pub readout: String,
    pub value: Amount,
    /// Outlined above the bar.
    pub projected: Option<Amount>,
    pub url: String,
    pub look: BarLook,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum BarLook {
    Plain,
    /// The others are there to compare it with.
    Chosen,
    /// Faint, since its period is not over.
    Growing,
    /// Hollow, and marked with a question mark, since the true value is not known.
    Incomplete,
}

/// Whole steps from `bottom` to `top`, which include zero.
#[derive(Debug, PartialEq, Eq)]
struct Axis {
    bottom: i128,
    top: i128,
    step: i128,
}

impl Axis {
    fn spanning(values: impl Iterator<Item = Amount>) -> Self {
        let (low, high) = values
            .map(|value| i128::from(value.units()))
            .fold((0, 0), |(low, high), value| (value.min(low), value.max(high)));
        let mut steps = (6..20).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i128.pow(power)));
        let step =
            steps.find(|step| step * MOST_STEPS >= high - low).unwrap_or(i128::from(i64::MAX));
        let bottom = low.div_euclid(step) * step;
        Self { bottom, top: (-(-high).div_euclid(step) * step).max(bottom + step), step }
    }

    fn position(&self, units: i128) -> i128 {
        (self.top - units) * FULL / (self.top - self.bottom)
    }

    /// The top and the height of a bar.
    fn span(&self, value: Amount) -> (String, String) {
        let (zero, end) = (self.position(0), self.position(value.units().into()));
        (percent(zero.min(end)), percent((zero - end).abs()))
    }

    fn ticks(&self) -> impl Iterator<Item = i128> {
        (self.bottom / self.step..=self.top / self.step).map(|steps| steps * self.step)
    }

    fn label(&self, units: i128) -> String {
        let (whole, cents) =
            (units.abs() / UNITS_PER_WHOLE, units.abs() % UNITS_PER_WHOLE / 1_000_000);
        let fraction =
            if self.step < UNITS_PER_WHOLE { format!(".{cents:02}") } else { String::new() };
        format!("{}{}{fraction}", if units < 0 { "−" } else { "" }, count(whole))
    }
}

fn percent(position: i128) -> String {
    format!("{}.{:02}%", position / 100, position % 100)
}

#[component]
pub fn BarChart(
    label: String,
    bars: Vec<Bar>,
    /// Stands where a bar's value will be shown.
    caption: String,
) -> impl IntoView {
    let axis =
        Axis::spanning(bars.iter().flat_map(|bar| bar.projected.into_iter().chain([bar.value])));
    let grid = axis.ticks().map(|units| {
        let y = percent(axis.position(units));
        view! {
            <line class:zero=units == 0 x1="0" x2="100%" y1=y.clone() y2=y.clone() />
            <text x="-8" y=y dy="0.35em" text-anchor="end">{axis.label(units)}</text>
        }
    });
    let grid = grid.collect_view();
    let slots = bars.len().max(1) as i128;
    let bars = (0..).zip(bars).map(|(slot, bar)| draw(bar, &axis, slot, slots)).collect_view();
    view! {
        <div class="chart">
            <svg role="group" aria-label=label>
                <g class="grid" aria-hidden="true">{grid}</g>
                <text class="caption" x="0" y="-18">{caption}</text>
                {bars}
            </svg>
        </div>
    }
}

fn draw(bar: Bar, axis: &Axis, slot: i128, slots: i128) -> AnyView {
    let Bar { label, readout, value, projected, url, look } = bar;
    let tenths = |tenths: i128| percent(tenths * FULL / slots / 10);
    let block = |class: &'static str, value| {
        let (y, height) = axis.span(value);
        view! { <rect class=class x=tenths(slot * 10 + 2) width=tenths(6) y=y height=height rx="2" /> }
    };
    let class: &str = look.into();
    let middle = tenths(slot * 10 + 5);
    let doubt = (look == BarLook::Incomplete).then(|| {
        view! { <text x=middle.clone() y=axis.span(value).0 dy="-5" text-anchor="middle">"?"</text> }
    });
    view! {
        <a href=url class=class aria-label=readout.clone()>
            <rect class="slot" x=tenths(slot * 10) width=tenths(10) y="0" height="100%" />
            {projected.map(|projected| block("projected", projected))}
            {block("bar", value)}
            {doubt}
            <text class="label" x=middle y="100%" dy="17" text-anchor="middle">{label}</text>
            <text class="readout" x="0" y="-18">{readout.clone()}</text>
        </a>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[&str]) -> Vec<String> {
        let axis = Axis::spanning(values.iter().map(|value| value.parse().unwrap()));
        axis.ticks().map(|units| axis.label(units)).collect()
    }

    #[test]
    fn an_axis_has_round_steps_that_hold_zero_and_every_value() {
        assert_eq!(labels(&["1200", "3900.5"]), ["0", "1,000", "2,000", "3,000", "4,000"]);
        assert_eq!(labels(&["-12.5", "40"]), ["−20", "0", "20", "40"]);
        assert_eq!(labels(&["0.11"]), ["0.00", "0.05", "0.10", "0.15"]);
        assert_eq!(labels(&[]), ["0.00", "0.01"]);
        assert_eq!(labels(&["-92000000000", "92000000000"]).len(), 5);
    }

    #[test]
    fn a_refund_hangs_below_zero() {
        let axis = Axis::spanning(["-10", "30"].into_iter().map(|value| value.parse().unwrap()));
        assert_eq!(axis.span("-10".parse().unwrap()), ("75.00%".into(), "25.00%".into()));
        assert_eq!(axis.span("15".parse().unwrap()), ("37.50%".into(), "37.50%".into()));
    }
}
