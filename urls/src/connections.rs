use crate::route::routes;

routes! {
    CONNECTIONS = "/connections", ManageConnections in Connections;
    NEW_CONNECTION = "/connections/new", ManageConnections in Connections;
    archive_connection(name: &str) = "/connections/{name}/archive", ManageConnections in Connections;
    check_connection(name: &str) = "/connections/{name}/check", ManageConnections in Connections;
    edit_connection(name: &str) = "/connections/{name}/edit", ManageConnections in Connections;
    remove_connection(name: &str) = "/connections/{name}/remove", ManageConnections in Connections;
}
