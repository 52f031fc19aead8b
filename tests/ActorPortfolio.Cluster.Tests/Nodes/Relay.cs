using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>Passes connections on to a test's node, and can make the latest call arrive twice.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly HostPort node;
    private volatile byte[] latestHandshake = [];

    public Relay(HostPort node)
    {
        this.node = node;
        listener.Start();
        _ = AcceptAsync(stop.Token);
    }

    /// <summary>Lets only the handshake of the first call through to the node.</summary>
    public bool SilencesFirstCall { get; init; }

    public HostPort Address => new("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port);

    /// <summary>Keeps the second connection alive, as Akka does, by answering each heartbeat with one.</summary>
    /// <returns>A task that ends when the node closes that connection.</returns>
    public async Task RepeatLatestCallAsync()
    {
        using var spare = new TcpClient();
        await spare.ConnectAsync(node.Host, node.Port, stop.Token);
        var stream = spare.GetStream();
        await stream.WriteAsync(latestHandshake, stop.Token);
        _ = await ReadFrameAsync(stream, stop.Token);
        await stream.CopyToAsync(stream, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        stop.Cancel();
        listener.Dispose();
        stop.Dispose();
    }

    private static async Task<byte[]> ReadFrameAsync(Stream stream, CancellationToken cancellation)
    {
        var length = new byte[sizeof(int)];
        await stream.ReadExactlyAsync(length, cancellation);
        var body = new byte[BinaryPrimitives.ReadInt32LittleEndian(length)];
        await stream.ReadExactlyAsync(body, cancellation);
        return [.. length, .. body];
    }

    private async Task AcceptAsync(CancellationToken cancellation)
    {
        while (true)
        {
            _ = PassOnAsync(await listener.AcceptTcpClientAsync(cancellation), cancellation);
        }
    }

    private async Task PassOnAsync(TcpClient caller, CancellationToken cancellation)
    {
        using (caller)
        {
            using var called = new TcpClient();
            await called.ConnectAsync(node.Host, node.Port, cancellation);
            var (inward, outward) = (called.GetStream(), caller.GetStream());
            var handshake = await ReadFrameAsync(outward, cancellation);
            var sink = SilencesFirstCall && latestHandshake is [] ? Stream.Null : inward;
            latestHandshake = handshake;
            await inward.WriteAsync(handshake, cancellation);
            await Task.WhenAny(outward.CopyToAsync(sink, cancellation), inward.CopyToAsync(outward, cancellation));
        }
    }
}
