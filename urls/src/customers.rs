use model::Uin;

use crate::route::routes;

routes! {
    new_note(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/notes/new", EditCustomers in Customers;
    sub_resellers(connection: &str) = "/c/{connection}/sub-resellers", Read in SubResellers;
    link_connection(name: &str) = "/connections/{name}/link", ManageConnections in Connections;
}
