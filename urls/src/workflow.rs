use workflow::alerts::Medium;

use crate::route::routes;

routes! {
    POLICY = "/settings/approvals", ManageSettings in Settings;
    MAIL_SERVER = "/settings/mail", ManageSettings in Settings;
    new_channel(medium: Medium) = "/settings/channels/new/{medium}", ManageSettings in Settings;
    edit_channel(id: i64) = "/settings/channels/{id}/edit", ManageSettings in Settings;
    remove_channel(id: i64) = "/settings/channels/{id}/remove", ManageSettings in Settings;
}
