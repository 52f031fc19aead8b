using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Wire.Remoting;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Clients;

/// <summary>
/// A client's connection to one node's gateway, for one call at a time. It speaks Akka.Remote's frames itself: an actor
/// system would take a second to start, open a port, need the node's name spelt exactly, and report every failure as silence.
/// </summary>
/// <remarks>
/// That protocol is private to Akka, and remoting.proto copies the part used here. <c>RemotingTests</c> pins the
/// version of Akka.Remote that it was checked against, and docs/cluster.md describes the exchange.
/// </remarks>
internal sealed class NodeConnection : IEndpoint, IAsyncDisposable
{
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(4);

    private readonly FrameStream frames = new();
    private readonly HostPort address;
    private string gateway = "";
    private string caller = "";

    private NodeConnection(HostPort address) => this.address = address;

    public HostPort Address => address;

    public NodeVersion Version { get; private set; }

    /// <exception cref="InputException">The other side is no node of this cluster.</exception>
    /// <exception cref="UnavailableException">It cannot be reached.</exception>
    public static async Task<NodeConnection> OpenAsync(HostPort address, TlsIdentity? tls, CancellationToken cancellation)
    {
        var connection = new NodeConnection(address);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(ConnectPatience);
        try
        {
            await connection.frames.ConnectAsync(address, tls, patience.Token);
            await connection.ShakeHandsAsync(tls is null ? "tcp" : "ssl.tcp", patience.Token);
            return connection;
        }
        catch (Exception error)
        {
            await connection.DisposeAsync();
            cancellation.ThrowIfCancellationRequested();
            throw connection.ExplainOpening(error, tls is not null);
        }
    }

    public Task<Response> CallAsync(Request request, CancellationToken cancellation = default) => new ChunkedEndpoint(ExchangeAsync).CallAsync(request, cancellation);

    /// <summary>Sends any bytes to the gateway, as the work of any serializer.</summary>
    public Task SendAsync(int serializer, string manifest, ByteString message, CancellationToken cancellation)
    {
        var content = new Content { Message = message, Serializer = serializer, Manifest = ByteString.CopyFromUtf8(manifest) };

        // The highest sequence number means that the message needs no acknowledgement.
        var letter = new Letter { Recipient = new Party { Path = gateway }, Sender = new Party { Path = caller }, Content = content, Sequence = ulong.MaxValue };
        return frames.WriteAsync(new Frame { Payload = new Delivery { Letter = letter }.ToByteString() }, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (gateway.Length > 0)
        {
            // Without a goodbye the node treats the end of the connection as an error.
            using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
            await frames.WriteAsync(new Frame { Control = new Control { Verb = Control.Types.Verb.ShuttingDown } }, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await frames.DisposeAsync();
    }

    private static string PathOf(Origin origin, string actor) => $"akka.{origin.Protocol}://{origin.System}@{origin.Host}:{origin.Port}/user/{actor}";

    // The node answers on this connection, so nobody needs to listen at the address that the client gives.
    private async Task ShakeHandsAsync(string protocol, CancellationToken cancellation)
    {
        var (ip, port) = (frames.LocalEnd.Address, frames.LocalEnd.Port);
        var host = ip.IsIPv4MappedToIPv6 ? ip.MapToIPv4().ToString() : new HostPort(new IPAddress(ip.GetAddressBytes()).ToString(), port).UriHost;
        var origin = new Origin { System = $"client-{RandomNumberGenerator.GetHexString(12, lowercase: true)}", Host = host, Port = (uint)port, Protocol = protocol };
        var hello = new Handshake { Origin = origin, Uid = (ulong)RandomNumberGenerator.GetInt32(1, int.MaxValue) };
        await frames.WriteAsync(new Frame { Control = new Control { Verb = Control.Types.Verb.Associate, Handshake = hello } }, cancellation);
        var node = (await frames.ReadAsync(cancellation)).Control?.Handshake?.Origin ?? throw new IOException();
        Version = NodeVersion.OfSystem(node.System) ?? throw new InvalidDataException();
        (gateway, caller) = (PathOf(node, GatewayActor.Name), PathOf(origin, "caller"));
    }

    private Exception ExplainOpening(Exception error, bool secured) => error switch
    {
        _ when frames.SawUntrustedCertificate => new InputException(
            $"The certificates were refused: {address} has one from another authority. Use the files that were made together with that cluster's (--tls DIR)."),
        InvalidDataException or InvalidProtocolBufferException => new UnavailableException(
            $"What answers at {address} is no ActorPortfolio node{(secured ? "" : ", or one that refuses clients without a certificate (--tls DIR)")}."),
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => new UnavailableException($"Nothing listens at {address} (connection refused)."),
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain } => new UnavailableException($"The name {address.Host} is not known."),
        SocketException socket => new UnavailableException($"{address} cannot be reached: {socket.Message}."),
        OperationCanceledException when frames.IsConnected => new UnavailableException($"{address} takes the connection but says nothing: it is frozen or overloaded, or no ActorPortfolio node."),
        OperationCanceledException => new UnavailableException($"{address} does not answer: the machine is off, or a firewall is in the way."),
        IOException or AuthenticationException => new UnavailableException(secured
            ? $"{address} refused the TLS connection: it runs without --tls, or does not accept this certificate."
            : $"{address} refused the connection. If it runs with mutual TLS, give your certificate with --tls DIR."),
        _ => error,
    };

    private async Task<ResponseChunk> ExchangeAsync(IMessage chunk, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(ChunkedEndpoint.Patience);
        try
        {
            await SendAsync(WireSerializer.Id, WireSerializer.ManifestOf(chunk), chunk.ToByteString(), patience.Token);
            while (true)
            {
                var frame = await frames.ReadAsync(patience.Token);
                if (frame.Control is { } control)
                {
                    await (control.Verb == Control.Types.Verb.Heartbeat ? frames.WriteAsync(frame, patience.Token) : throw new IOException());
                }
                else if (Delivery.Parser.ParseFrom(frame.Payload).Letter?.Content is { Serializer: WireSerializer.Id } content)
                {
                    return ResponseChunk.Parser.ParseFrom(content.Message);
                }
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new UnavailableException($"{address} has stopped answering; it may be frozen, or cut off.");
        }
        catch (Exception error) when (error is IOException or InvalidDataException or SocketException)
        {
            throw new UnavailableException($"{address} has closed the connection.", error);
        }
    }
}
