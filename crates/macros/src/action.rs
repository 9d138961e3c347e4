use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{FnArg, Ident, ItemFn, LitStr, Meta, PatType, Result, parse_quote};

use crate::form::names;

pub fn expand(prefix: Option<LitStr>, mut function: ItemFn) -> Result<TokenStream> {
    let (mut forms, mut fields, mut own) = (Vec::new(), Vec::new(), Vec::new());
    for argument in std::mem::take(&mut function.sig.inputs) {
        let FnArg::Typed(PatType { mut attrs, pat, ty, .. }) = argument else { continue };
        let name: Ident = syn::parse2(quote!(#pat))?;
        let way = attrs.pop().map(|attribute| attribute.meta);
        let is = |word| way.as_ref().is_some_and(|way| way.path().is_ident(word));
        if is("form") {
            forms.push(quote!(let #name: #ty = ::platform_pages::web::posted_form()?;));
            fields.push(quote!(::platform::form::Form::fields(&#name)));
            continue;
        }
        if let Some(way) = way.as_ref().filter(|_| !is("optional")).map(Meta::path) {
            fields.push(quote!(vec![::platform::form::Field::#way(stringify!(#name), &#name)]));
        }
        let is_optional = is("optional") || matches!(way, Some(Meta::List(_)));
        let default = is_optional.then(|| quote!(#[server(default)]));
        function.sig.inputs.push(parse_quote!(#default #name: #ty));
        own.push(name);
    }
    let (body, name) = (&function.block, function.sig.ident.to_string());
    function.block = parse_quote!({
        #(#forms)*
        ::platform_pages::web::note_fields([#(#fields),*]);
        #body
    });
    let capitalised = name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]);
    let names = names(&format_ident!("{}", String::from_iter(capitalised)), own.iter());
    let endpoint = name.replace('_', "-");
    let prefix = prefix.map_or("/actions".to_owned(), |prefix| prefix.value());
    let server = quote!(::leptos::server_fn::axum::AxumServerFnBackend);
    Ok(quote! {
        #[::leptos::server(prefix = #prefix, endpoint = #endpoint, server = #server)]
        #function
        #names
    })
}
