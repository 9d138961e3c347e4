use crate::prelude::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Glyph {
    Alert,
    Banknote,
    Bell,
    Box,
    Branches,
    Building,
    Calendar,
    Check,
    Clock,
    Cloud,
    Cross,
    Door,
    Down,
    Download,
    First,
    Folder,
    Gauge,
    Info,
    Last,
    Left,
    Minus,
    Moon,
    Percent,
    Person,
    Plus,
    Pulse,
    Receipt,
    Refresh,
    Right,
    Rows,
    Screen,
    Search,
    Sliders,
    Sun,
    Tag,
    Ticket,
    Tiles,
    Up,
}

/// Decoration only: the words beside it carry the meaning.
#[component]
pub fn Icon(glyph: Glyph) -> impl IntoView {
    const RING: &str = "M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5z";
    let strokes: &[&str] = match glyph {
        Glyph::Alert => &["M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1"],
        Glyph::Banknote => {
            &["M1.5 4h13v8h-13zM8 6.3a1.7 1.7 0 1 0 0 3.4 1.7 1.7 0 0 0 0-3.4zM4 8v.1M12 8v.1"]
        }
        Glyph::Bell => &["M4 10V6.5a4 4 0 0 1 8 0V10l1.5 2h-11zM6.8 14h2.4"],
        Glyph::Box => &["M8 1.8 2.5 4.8v6.4l5.5 3 5.5-3V4.8zM2.5 4.8 8 7.8l5.5-3M8 7.8v6.4"],
        Glyph::Branches => &["M6 2h4v3.5H6zM2 10.5h4V14H2zm8 0h4V14h-4zM8 5.5V8m-4 2.5V8h8v2.5"],
        Glyph::Building => &["M3 14V2.5h7V14M10 6.5h3V14M1.5 14h13M5.5 5.5h2M5.5 8h2M5.5 10.5h2"],
        Glyph::Calendar => &["M2.5 3.5h11v10h-11zM5.5 2v3m5-3v3M5.8 9.2l1.6 1.6 2.8-3"],
        Glyph::Check => &[RING, "m5.3 8.2 1.9 1.9 3.5-3.9"],
        Glyph::Clock => &[RING, "M8 4.5V8l2.3 1.5"],
        Glyph::Cloud => &["M4.5 12.5a3 3 0 0 1-.3-6 4 4 0 0 1 7.7.5 2.75 2.75 0 0 1-.2 5.5z"],
        Glyph::Cross => &[RING, "m5.8 5.8 4.4 4.4m0-4.4-4.4 4.4"],
        Glyph::Door => &["M9 2.5h4.5v11H9M2 8h7.5M7 5.5 9.5 8 7 10.5"],
        Glyph::Down => &["m4 6 4 4 4-4"],
        Glyph::Download => &["M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10"],
        Glyph::First => &["M12 4 8 8l4 4M4.5 4v8"],
        Glyph::Folder => &["M2 3.5h4.2l1.5 1.8H14v7.2H2z"],
        Glyph::Gauge => &["M3.3 13a6.25 6.25 0 1 1 9.4 0zM8 9.5l2.8-3.3"],
        Glyph::Last => &["m4 4 4 4-4 4M11.5 4v8"],
        Glyph::Info => &[RING, "M8 7.5V11M8 5v.1"],
        Glyph::Left => &["M10 4 6 8l4 4"],
        Glyph::Minus => &["M3.5 8h9"],
        Glyph::Moon => &["M13.5 9.5a5.75 5.75 0 1 1-7-7 5 5 0 0 0 7 7z"],
        Glyph::Percent => &[
            "M12.5 3.5l-9 9M4.5 3a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3z",
            "M11.5 10a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3z",
        ],
        Glyph::Person => &["M8 2.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5zM3 13.5a5 3.5 0 0 1 10 0"],
        Glyph::Plus => &["M3.5 8h9M8 3.5v9"],
        Glyph::Pulse => &["M1.5 8h3l2-5 3 10 2-5h3"],
        Glyph::Receipt => &["M3.5 2h9v12l-2.25-1.2L8 14l-2.25-1.2L3.5 14zM6 5.5h4M6 8.5h4"],
        Glyph::Refresh => &["M13.3 9.5A5.5 5.5 0 1 1 12.8 5.3M13.2 2v3.5H9.7"],
        Glyph::Right => &["m6 4 4 4-4 4"],
        Glyph::Rows => &["M2 3h12v10H2zM2 6.3h12M2 9.7h12M6 3v10"],
        Glyph::Screen => &["M2 3h12v8H2zM8 11v2.5M5.5 13.5h5"],
        Glyph::Search => &["M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zm3.3 7.8 3.2 3.2"],
        Glyph::Sliders => &["M2 4.5h12M2 11.5h12M5.5 2.5v4M10.5 9.5v4"],
        Glyph::Sun => &[
            "M8 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5zM8 1.5V3m0 10v1.5M1.5 8H3m10 0h1.5",
            "M3.4 3.4l1 1m7.2 7.2 1 1m0-9.2-1 1m-7.2 7.2-1 1",
        ],
        Glyph::Tag => &["M2.5 2.5h5l6.3 6.3-5 5-6.3-6.3zM5.3 5.3v.1"],
        Glyph::Ticket => &["M2 4h12v2.5a1.5 1.5 0 0 0 0 3V12H2V9.5a1.5 1.5 0 0 0 0-3zM10 6.5v3"],
        Glyph::Tiles => &["M2.5 2.5h4v4h-4zm7 0h4v4h-4zm-7 7h4v4h-4zm7 0h4v4h-4z"],
        Glyph::Up => &["m4 10 4-4 4 4"],
    };
    view! {
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
            {strokes.iter().map(|&stroke| view! { <path d=stroke /> }).collect_view()}
        </svg>
    }
}
