//! Each macro is used through the crate whose trait it implements.

mod action;
mod form;
mod from_row;
mod page;
mod problems;

use proc_macro::TokenStream;
use quote::quote;
use syn::{Error, ItemStruct, parse_macro_input, punctuated::Punctuated};

/// Reads each field from the column of its name, unless `#[row(…)]` says otherwise:
///
/// - `from = "column"` names another column.
/// - `is_set = "column"` is true where that column is not null.
/// - `cash` or `cash = "column"` takes minor units of the row's `currency`.
/// - `flatten` reads another `FromRow` from the same row.
/// - `with = "function"` gives the row to that function.
///
/// sqlx's own derive would need its traits on `Timestamp` and `Amount`, which no crate of ours may add.
#[proc_macro_derive(FromRow, attributes(row))]
pub fn derive_from_row(input: TokenStream) -> TokenStream {
    from_row::derive(&parse_macro_input!(input)).unwrap_or_else(Error::into_compile_error).into()
}

/// Lets an area's handle use the database, the clock and the rest of its `platform` field as its own.
#[proc_macro_derive(Area)]
pub fn derive_area(input: TokenStream) -> TokenStream {
    let ItemStruct { ident, .. } = parse_macro_input!(input);
    TokenStream::from(quote! {
        impl ::std::ops::Deref for #ident {
            type Target = ::platform::Platform;

            fn deref(&self) -> &Self::Target {
                &self.platform
            }
        }
    })
}

/// Lets an area's own reasons travel as a `model::Problem`. A variant may have one field, `limit`.
#[proc_macro_derive(Problems)]
pub fn derive_problems(input: TokenStream) -> TokenStream {
    problems::derive(&parse_macro_input!(input)).into()
}

/// Makes an operation's input a form. Each field gets a constant with its name, for the view and for
/// errors, and is kept when the form comes back. `#[form(secret)]` is never kept, `#[form(held)]` is
/// kept encrypted, and `#[form(hidden)]` is no field that a person sees.
#[proc_macro_derive(Form, attributes(form))]
pub fn derive_form(input: TokenStream) -> TokenStream {
    form::derive(&parse_macro_input!(input)).unwrap_or_else(Error::into_compile_error).into()
}

/// A Leptos server function under `/actions` or the prefix that is given, for a `<Form>` to post to.
///
/// `#[form]` marks an argument whose type derives `Form`. A lone field is marked `#[field]`,
/// `#[secret]` or `#[held]`, and any other argument is hidden. `#[field(optional)]` and `#[optional]`
/// may be left out of a post.
#[proc_macro_attribute]
pub fn action(prefix: TokenStream, function: TokenStream) -> TokenStream {
    action::expand(parse_macro_input!(prefix), parse_macro_input!(function))
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

/// Serves these routes of `urls`. The function takes a `Visit`, or a `Request` if anyone may open it,
/// or a `Visit` and an `UploadedForm` if it receives a file.
#[proc_macro_attribute]
pub fn page(routes: TokenStream, function: TokenStream) -> TokenStream {
    let routes = parse_macro_input!(routes with Punctuated::parse_terminated);
    page::expand(&routes, &parse_macro_input!(function)).into()
}
