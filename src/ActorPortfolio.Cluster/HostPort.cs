using System.Globalization;
using System.Net;

namespace ActorPortfolio.Cluster;

/// <summary>A node's address as operators write it.</summary>
/// <param name="Host">A name or an IP address, without brackets.</param>
/// <param name="Port">0 asks for any free port.</param>
internal readonly record struct HostPort(string Host, int Port)
{
    public const int DefaultPort = 4053;

    /// <summary>The host as URLs and Akka's addresses write it.</summary>
    public string UriHost => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host;

    /// <summary>Takes HOST, HOST:PORT, [IPV6]:PORT, or the address as Akka's own log lines write it.</summary>
    /// <exception cref="InputException">It is none of these.</exception>
    public static HostPort Parse(string text, string option, int defaultPort = DefaultPort)
    {
        var address = text.Trim();
        address = address.StartsWith("akka.", StringComparison.Ordinal) ? address[(address.IndexOf('@', StringComparison.Ordinal) + 1)..] : address;
        var colon = address.LastIndexOf(':');
        var hasPort = colon > address.LastIndexOf(']') && (address.StartsWith('[') || colon == address.IndexOf(':', StringComparison.Ordinal));
        var host = (hasPort ? address[..colon] : address).Trim('[', ']');
        var port = defaultPort;
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown || host.All(char.IsAsciiDigit)
            || (hasPort && !(int.TryParse(address.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out port) && port <= IPEndPoint.MaxPort)))
        {
            // What is no address may be a misplaced URL with a password in it.
            var shown = text.Contains('@', StringComparison.Ordinal) || text.Contains("://", StringComparison.Ordinal) ? "a URL" : $"'{text}'";
            throw new InputException($"{option} needs HOST:PORT, such as 127.0.0.1:{DefaultPort}, not {shown}.");
        }

        return new HostPort(host.ToLowerInvariant(), port);
    }

    public static HostPort[] ParseList(string text, string option) =>
        [.. text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).DefaultIfEmpty("").Select(one => Parse(one, option)).Distinct()];

    public override string ToString() => $"{UriHost}:{Port}";
}
