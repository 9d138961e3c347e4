//! Components that know no business noun.

mod amount;
mod chart;
mod choices;
mod document;
mod export;
mod field;
mod form;
mod frame;
mod icon;
mod layout;
mod navigation;
mod select;
mod selection;
mod sidebar;
mod status;
mod steps;
mod stored_values;
mod table;

pub use amount::every_digit;
pub use chart::{Bar, BarChart, BarLook};
pub use choices::{Choice, Choices, Ticked};
pub use document::Document;
pub use export::Export;
pub use field::{FieldProblem, TextArea, TextField};
pub use form::{Form, FormActions, FormCard, ReviewActions, hidden_inputs};
pub use frame::{Frame, GuestFrame};
pub use icon::{Glyph, Icon};
pub use layout::{Empty, ErrorPage, Fact, PageHeader, Panel, Stat, fact_unless_blank};
pub use navigation::{Downloads, Link, Pagination, StepLink, Tabs, tiles};
pub use select::{Filters, Select, after_blank, any_or, options};
pub use selection::{SELECTED, Selection, tick, tick_column};
pub use sidebar::{desk_sections, inboxes, sections_of};
pub use status::{Badge, Meter, Notices};
pub use steps::Steps;
pub use stored_values::{StoredValues, note_stored};
pub use table::{Column, PagedTable, Table};
