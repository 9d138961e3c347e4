//! An enterprise zone's tree of directories, and the projects in them.

mod edit;
mod filing;
mod tree;
