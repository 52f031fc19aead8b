using System.Net.Sockets;
using System.Text;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Experiments;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Monitoring;
using ActorPortfolio.Cli.Serve.OpenApi;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Cli.Serve.Solves;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cli.Serve;

/// <summary>Puts the routes on Kestrel, and serves them until Ctrl-C or SIGTERM.</summary>
internal static class Server
{
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(3);

    public static async Task RunAsync(ServerSettings settings, IBackend backend, ILogger log)
    {
        await using var app = Build(settings);
        var capacity = new Capacity(settings.Limits);
        var metrics = new ServerMetrics(capacity);
        app.Use(new Gatekeeper(settings, metrics, log, app.Lifetime.ApplicationStopping).HandleAsync);

        var solves = new SolveRoutes(settings, capacity);
        Route[] api =
        [
            .. solves.All,
            .. new ExperimentRoutes(settings, capacity, backend).All,
            .. new LiveRoutes(capacity, backend).All,
            .. new MonitoringRoutes(settings, metrics, backend).All,
        ];
        foreach (var route in api.Append(OpenApiDocument.RouteFor(api, solves.Commands)).Concat(Dashboard.Routes()))
        {
            app.MapMethods(route.Path, route.Methods, route.ServeAsync).WithMetadata(route);
        }

        await StartAsync(app, settings.Address);
        Announce(settings, new Uri(app.Urls.First()).Port, log);
        if (settings.IsPrivate)
        {
            StopWhenInputCloses(app.Lifetime);
        }

        await app.WaitForShutdownAsync();
    }

    /// <summary>
    /// An empty builder reads no settings file and no ASPNETCORE_ variable, so nothing else can open a port. It has no
    /// logger either, which might write a request's headers.
    /// </summary>
    private static WebApplication Build(ServerSettings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownPatience);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, settings));
        return builder.Build();
    }

    private static void Configure(KestrelServerOptions kestrel, ServerSettings settings)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = settings.Limits.UploadBytes;
        kestrel.Limits.MaxConcurrentConnections = ServerLimits.Connections;
        kestrel.Listen(settings.Address.EndPoint, listener =>
        {
            if (settings.Address.Https is { } https)
            {
                listener.UseHttps(https);
            }
        });
    }

    private static async Task StartAsync(WebApplication app, ListenAddress address)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            throw new InputException($"Cannot listen on {address.Given}: {cause}. Give --http another address.", error);
        }
        catch (InvalidOperationException error) when (address.Https is not null)
        {
            throw new InputException($"--https-certificate does not suit a server. {error.Message}", error);
        }
    }

    /// <summary>
    /// The link goes to standard output, apart from the log. Its token follows a #, which browsers never send.
    /// </summary>
    private static void Announce(ServerSettings settings, int port, ILogger log)
    {
        var url = settings.Address.UrlFor(port);
        log.ServerListening(url, settings.Store is { } store ? $"an embedded node on {store}" : "a cluster");
        var link = settings.Tokens.Generated is { } token ? $"{url}/#token={token}" : $"{url}/";
        using var output = Terminal.OpenOutput();
        output.Write(Encoding.UTF8.GetBytes($"The dashboard is at {link}\n"));
    }

    /// <summary>The system closes the pipe however its owner ends, so no server is left behind.</summary>
    private static void StopWhenInputCloses(IHostApplicationLifetime lifetime)
    {
        void Watch()
        {
            using var input = Console.OpenStandardInput();
            input.CopyTo(Stream.Null);
            lifetime.StopApplication();
        }

        new Thread(Watch) { IsBackground = true, Name = "input" }.Start();
    }
}
