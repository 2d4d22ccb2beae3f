using System.ComponentModel;
using System.Reflection;
using CncAdvisor.Machining.Input;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Components;

/// <summary>Checks a page's address before the page is drawn, since the framework fails on a value that it cannot read.</summary>
internal static class PageQueries
{
    public static Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        var page = http.GetEndpoint()?.Metadata.GetMetadata<ComponentTypeMetadata>()?.Type;
        foreach (var property in page?.GetProperties() ?? [])
        {
            if (property.GetCustomAttribute<SupplyParameterFromQueryAttribute>() is not { } supplied)
                continue;
            var name = supplied.Name ?? Json.Key(property.Name);
            if (http.Request.Query[name].FirstOrDefault(text => !Fits(text, property.PropertyType)) is { } wrong)
                throw new InputException(
                    $"The address has {name}={wrong}; give {Wanted(property.PropertyType)}, or leave it out."
                );
        }
        return next(http);
    }

    private static bool Fits(string? text, Type type)
    {
        var isDecimal = type == typeof(string) || text?.IndexOfAny(['#', '&', 'x', 'X']) < 0;
        var mayBeEmpty = type == typeof(string) || Nullable.GetUnderlyingType(type) is not null;
        return text is null or ""
            ? mayBeEmpty
            : isDecimal && !IsBlank(text, type) && TypeDescriptor.GetConverter(type).IsValid(text);
    }

    private static bool IsBlank(string text, Type type) => type != typeof(string) && string.IsNullOrWhiteSpace(text);

    private static string Wanted(Type type) =>
        Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type) switch
        {
            TypeCode.Boolean => "true or false",
            TypeCode.Int32 or TypeCode.Int64 => "a whole number",
            _ => "a value that this page knows",
        };
}
