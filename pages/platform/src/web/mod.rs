//! How a request becomes a page, and how a form's input and outcome reach the next page.

mod actions;
mod download;
mod draft;
mod flash;
mod handler;
mod held;
mod lag;
mod limit;
mod once;
mod outage;
mod page;
mod posted;
mod request;
mod session;
mod sheet;
mod stream;
mod submit;
mod upload;
mod visit;

pub use actions::{actions, posted_form};
pub use download::Download;
pub use draft::{Draft, note_fields};
pub use handler::{Handler, Load};
pub use held::HELD_PREFIX;
pub use limit::{Limit, explain_limit};
pub use macros::{action, page};
pub use outage::explain_outage;
pub use page::{Page, framed, guest_frame, respond};
pub use posted::{SEEN_FIELD, Seen};
pub use request::{ClientAddress, OverHttps, Request, Site};
pub use session::SESSION_USER_KEY;
pub use sheet::Sheet;
pub use stream::{Pipe, streamed, streamed_table};
pub use submit::{Next, Submitted, submit, submit_as_guest};
pub use upload::{UploadedForm, upload};
pub use visit::Visit;
