use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, ItemFn, Token, punctuated::Punctuated};

pub fn expand(routes: &Punctuated<Ident, Token![,]>, function: &ItemFn) -> TokenStream {
    let (name, inputs) = (&function.sig.ident, &function.sig.inputs);
    let load = match inputs.len() {
        2 => quote!(Upload(|visit, form| Box::pin(#name(visit, form)))),
        _ if quote!(#inputs).to_string().ends_with("Request") => {
            quote!(Guest(|request| Box::pin(#name(request))))
        }
        _ => quote!(SignedIn(|visit| Box::pin(#name(visit)))),
    };
    let routes = routes.iter();
    quote! {
        #function
        #(::leptos::server_fn::inventory::submit! {{
            let _ = ::urls::#routes;
            ::platform_pages::web::Handler {
                route: stringify!(#routes),
                load: ::platform_pages::web::Load::#load,
            }
        }})*
    }
}
