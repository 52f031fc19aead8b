using System.Diagnostics;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Monitoring;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>Every request passes here: it is checked, its failure becomes a problem, and it is logged.</summary>
internal sealed class Gatekeeper(
    ServerSettings settings, ServerMetrics metrics, ILogger log, CancellationToken stopping)
{
    private const string NoRoute = "none";
    private const int LongestLoggedPath = 200;

    public async Task HandleAsync(HttpContext http, RequestDelegate next)
    {
        var started = Stopwatch.GetTimestamp();
        var route = http.GetEndpoint()?.Metadata.GetMetadata<Route>();
        var clientLeft = http.RequestAborted;
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(clientLeft, stopping);
        http.RequestAborted = unwanted.Token;
        SecurityHeaders.AddTo(http.Response.Headers);
        int status;
        try
        {
            await AdmitAsync(http, route, next);
            status = http.Response.StatusCode;
        }
        catch (Exception error)
        {
            status = clientLeft.IsCancellationRequested
                ? Status499ClientClosedRequest
                : await ExplainAsync(http, route, error);
        }

        metrics.Count(route?.Path ?? NoRoute, status);
        Log(http, status, Stopwatch.GetElapsedTime(started));
    }

    private static LogLevel LevelOf(HttpRequest request, int status)
    {
        if (status is Status401Unauthorized or Status403Forbidden)
        {
            return LogLevel.Warning;
        }

        return IsReading(request) ? LogLevel.Debug : LogLevel.Information;
    }

    private static bool IsReading(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    private async Task AdmitAsync(HttpContext http, Route? route, RequestDelegate next)
    {
        settings.Hosts.Check(http);
        if (route is not { IsPublic: true })
        {
            RequireToken(http);
        }

        await next(http);
        if (route is null)
        {
            var status = http.Response.StatusCode;
            var cause = status == Status405MethodNotAllowed
                ? $"This route takes {http.Response.Headers.Allow}, not {http.Request.Method}."
                : "There is no such route.";
            throw new HttpRefusal(status, $"{cause} /openapi/v1.json lists them all.");
        }
    }

    private void RequireToken(HttpContext http)
    {
        var access = settings.Tokens.AccessOf(http.Request.Headers.Authorization.ToString());
        if (access == Access.None)
        {
            throw new HttpRefusal(
                Status401Unauthorized,
                "The token is missing or wrong. Send the header 'Authorization: Bearer TOKEN', with the server's "
                + $"{Tokens.Variable} or the token in the link that it printed.");
        }

        if (access == Access.Read && !IsReading(http.Request))
        {
            throw new HttpRefusal(Status403Forbidden, "This token only reads. Use the server's main token.");
        }
    }

    private async Task<int> ExplainAsync(HttpContext http, Route? route, Exception error)
    {
        var problem = Problem.Of(error, stopping.IsCancellationRequested);
        if (problem.Status == Status500InternalServerError)
        {
            log.RequestFailed(route?.Path ?? NoRoute, log.IsEnabled(LogLevel.Debug) ? error.ToString() : error.Message);
        }

        await problem.SendAsync(http);
        return problem.Status;
    }

    private void Log(HttpContext http, int status, TimeSpan elapsed)
    {
        var level = LevelOf(http.Request, status);
        if (log.IsEnabled(level))
        {
            // A token must go before the path is cut, or a part of it would stay.
            var path = settings.Tokens.Redact(http.Request.Path.Value ?? "");
            var shown = path[..Math.Min(path.Length, LongestLoggedPath)];
            var client = http.Connection.RemoteIpAddress?.ToString() ?? "";
            log.Request(level, http.Request.Method, shown, client, status, (int)elapsed.TotalMilliseconds);
        }
    }
}
