//! Components that know no business noun.

mod document;
mod field;
mod form;
mod frame;
mod icon;
mod layout;
mod navigation;
mod sidebar;
mod status;
mod table;

pub use document::Document;
pub use field::{Choice, Choices, TextField};
pub use form::{Form, FormActions, FormCard};
pub use frame::{Frame, GuestFrame};
pub use icon::{Glyph, Icon};
pub use layout::{Empty, ErrorPage, Fact, PageHeader, Panel, Stat};
pub use navigation::{Link, Pagination, StepLink, Tabs};
pub use status::{Badge, Meter, Notices};
pub use table::{Column, Table};
