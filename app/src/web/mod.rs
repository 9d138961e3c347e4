//! How a request becomes a page, and how a form's input and outcome reach the next page.

mod actions;
mod download;
mod draft;
mod flash;
mod held;
mod limit;
mod notice;
mod once;
mod outage;
mod page;
mod posted;
mod request;
mod request_id;
mod session;
mod sheet;
mod stream;
mod submit;
mod upload;
mod visit;

pub use actions::actions;
pub use download::Download;
pub use draft::Draft;
pub use held::HELD_PREFIX;
pub use limit::{Limit, explain_limit};
pub use notice::{Notice, Tone};
pub use outage::explain_outage;
pub use page::{Page, Section, guest_page, page};
pub use posted::{SEEN_FIELD, Seen};
pub use request::{ClientAddress, Request, Site};
pub use request_id::{request_id, with_request_id};
pub use session::SESSION_USER_KEY;
pub use sheet::Sheet;
pub use stream::{Pipe, streamed};
pub use submit::{Next, Submitted, submit, submit_as_guest};
pub use upload::{UploadedForm, upload};
pub use visit::Visit;
