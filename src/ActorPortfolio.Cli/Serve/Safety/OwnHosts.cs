using System.Net;
using ActorPortfolio.Cli.Serve.Http;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>
/// The names that the server answers to. Refusing all others keeps a web page from reaching it through the user's
/// browser, whether across origins or by pointing its own name at this machine.
/// </summary>
internal sealed class OwnHosts
{
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <param name="address">Its own name counts.</param>
    /// <param name="allowed">The value of <c>--allow-host</c>.</param>
    public OwnHosts(ListenAddress address, string? allowed)
    {
        names.Add(address.IsEveryInterface ? Dns.GetHostName() : address.Given.Host);
        foreach (var name in allowed?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        {
            if (Uri.CheckHostName(name) == UriHostNameType.Unknown)
            {
                throw new InputException(
                    "--allow-host takes whole names or IP addresses, such as lab.example, without a scheme or a port.");
            }

            names.Add(name.Trim('[', ']'));
        }
    }

    /// <exception cref="HttpRefusal">The request names another host, or comes from another site's page.</exception>
    public void Check(HttpContext http)
    {
        // The port is left free, as tunnels and containers change it.
        var host = http.Request.Host;
        if (!IsOwn(host.Host.Trim('[', ']'), http.Connection.LocalIpAddress))
        {
            throw new HttpRefusal(
                StatusCodes.Status403Forbidden,
                "The Host header is no name of this server. If the name is right, start it with --allow-host NAME.");
        }

        if (http.Request.Headers.Origin is { Count: > 0 } origin && !IsOriginOf(host, origin.ToString()))
        {
            throw new HttpRefusal(
                StatusCodes.Status403Forbidden,
                "The Origin header names another site. Only the server's own pages may call it from a browser.");
        }
    }

    /// <summary>Either scheme will do, as a proxy in front may have added TLS.</summary>
    private static bool IsOriginOf(HostString host, string origin) =>
        origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase)
        || origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase);

    private bool IsOwn(string host, IPAddress? calledAt)
    {
        if (!IPAddress.TryParse(host, out var ip))
        {
            return names.Contains(host);
        }

        var isCalledAddress = calledAt is not null && ip.MapToIPv6().Equals(calledAt.MapToIPv6());
        return isCalledAddress || IPAddress.IsLoopback(ip) || names.Contains(host);
    }
}
