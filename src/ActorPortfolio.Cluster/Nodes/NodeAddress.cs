using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Where a node listens, and what it calls itself. Both stay the same when it rejoins.</summary>
internal sealed record NodeAddress(HostPort Bound, HostPort Advertised)
{
    /// <summary>Tries the port before Akka does, which would only report a time-out.</summary>
    /// <exception cref="InputException">The address is not this machine's, is taken, or would be open to strangers.</exception>
    public static NodeAddress Choose(NodeSettings settings)
    {
        var listen = settings.Listen;
        try
        {
            var ip = IPAddress.TryParse(listen.Host, out var literal) ? literal
                : Dns.GetHostAddresses(listen.Host).OrderBy(one => one.AddressFamily != AddressFamily.InterNetwork).FirstOrDefault() ?? throw new SocketException((int)SocketError.HostNotFound);
            if (!IPAddress.IsLoopback(ip) && settings is { Tls: null, Insecure: false })
            {
                throw new InputException(
                    $"Other machines can reach {listen}, so it needs mutual TLS: make certificates with 'actorportfolio cluster certificates DIR' and add --tls DIR. "
                    + "On a network where you trust everyone, --insecure does without.");
            }

            using var socket = new Socket(ip.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(ip, listen.Port));
            socket.Listen();
            var port = ((IPEndPoint)socket.LocalEndPoint!).Port;
            var advertised = settings.Advertise ?? new HostPort(ip.Equals(IPAddress.Any) || ip.Equals(IPAddress.IPv6Any) ? MachineAddress() : listen.Host, 0);
            return new NodeAddress(new HostPort(ip.ToString(), port), advertised.Port == 0 ? advertised with { Port = port } : advertised);
        }
        catch (SocketException error)
        {
            throw new InputException($"The node cannot listen on {listen}: " + error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => "the port is already in use. Stop what holds it, or choose another port with --listen.",
                SocketError.AddressNotAvailable => "this machine has no such address. Give --listen one of its own, and --advertise the one that others use.",
                SocketError.AccessDenied => "this user may not open the port. Choose one above 1023.",
                _ => $"{error.Message}. Check --listen.",
            });
        }
    }

    // The interface with a gateway is the one that other machines most likely see.
    private static string MachineAddress() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .Select(card => card.GetIPProperties())
        .OrderBy(card => card.GatewayAddresses.Count == 0)
        .SelectMany(card => card.UnicastAddresses.Select(unicast => unicast.Address))
        .FirstOrDefault(ip => ip.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(ip))?.ToString() ?? "127.0.0.1";
}
