using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Safety;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve;

/// <summary>The files of src/dashboard. They hold no data, so a browser gets them without a token.</summary>
internal static class Dashboard
{
    private const string Prefix = "dashboard/";

    public static IEnumerable<Route> Routes() => Resources.Under(Prefix).Select(resource =>
    {
        var name = resource[Prefix.Length..].Replace('\\', '/');
        var path = name == "index.html" ? "/" : "/" + name;
        return new Route(HttpMethods.Get, path, name, "", http => SendAsync(http, resource)) { IsPublic = true };
    });

    private static Task SendAsync(HttpContext http, string resource)
    {
        if (resource == Prefix + "report-frame.html")
        {
            http.Response.Headers.ContentSecurityPolicy = SecurityHeaders.ReportFramePolicy;
        }

        return http.Response.SendAsync(MediaTypeOf(resource), Resources.Read(resource));
    }

    private static string MediaTypeOf(string resource) => Path.GetExtension(resource) switch
    {
        ".html" => MediaTypes.Html,
        ".css" => "text/css",
        ".js" => "text/javascript",
        _ => "image/svg+xml",
    };
}
