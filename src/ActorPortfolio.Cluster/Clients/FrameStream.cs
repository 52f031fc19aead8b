using System.Buffers.Binary;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Wire.Remoting;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Clients;

/// <summary>A TCP connection, with or without TLS, that carries Akka.Remote's length-prefixed frames.</summary>
internal sealed class FrameStream : IAsyncDisposable
{
    private const int MostFrameBytes = 256_000;

    private readonly Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private Stream stream = Stream.Null;

    public IPEndPoint LocalEnd => (IPEndPoint)socket.LocalEndPoint!;

    public bool IsConnected { get; private set; }

    /// <summary>Whether the other side showed a certificate of another authority.</summary>
    public bool SawUntrustedCertificate { get; private set; }

    public async Task ConnectAsync(HostPort address, TlsIdentity? tls, CancellationToken cancellation)
    {
        await socket.ConnectAsync(address.Host, address.Port, cancellation);
        (stream, IsConnected) = (new NetworkStream(socket), true);
        if (tls is not null)
        {
            var secured = new SslStream(stream);
            stream = secured;
            await secured.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = address.Host,
                    ClientCertificateContext = SslStreamCertificateContext.Create(tls.Certificate, null, offline: true),
                    RemoteCertificateValidationCallback = (_, certificate, _, _) =>
                    {
                        SawUntrustedCertificate = !tls.Trusts(certificate);
                        return !SawUntrustedCertificate;
                    },
                },
                cancellation);
        }
    }

    public async Task WriteAsync(Frame frame, CancellationToken cancellation)
    {
        var bytes = new byte[sizeof(int) + frame.CalculateSize()];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, bytes.Length - sizeof(int));
        frame.WriteTo(bytes.AsSpan(sizeof(int)));
        await stream.WriteAsync(bytes, cancellation);
    }

    public async Task<Frame> ReadAsync(CancellationToken cancellation)
    {
        var bytes = new byte[sizeof(int)];
        await stream.ReadExactlyAsync(bytes, cancellation);
        var length = BinaryPrimitives.ReadInt32LittleEndian(bytes);
        bytes = length is >= 0 and <= MostFrameBytes ? new byte[length] : throw new InvalidDataException();
        await stream.ReadExactlyAsync(bytes, cancellation);
        return Frame.Parser.ParseFrom(bytes);
    }

    public async ValueTask DisposeAsync()
    {
        await stream.DisposeAsync();
        socket.Dispose();
    }
}
