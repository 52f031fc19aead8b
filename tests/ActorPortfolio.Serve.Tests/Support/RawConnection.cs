using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace ActorPortfolio.Serve.Tests.Support;

/// <summary>A connection to the test's server, for a client that sends only a part of its request.</summary>
internal sealed class RawConnection(Stream stream) : IDisposable
{
    private readonly StreamReader reader = new(stream);

    public static async Task<RawConnection> OpenAsync(RunningServer server, X509ChainPolicy? trust = null)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, server.Link.Port);
        var plain = new NetworkStream(socket, ownsSocket: true);
        if (trust is null)
        {
            return new RawConnection(plain);
        }

        var secured = new SslStream(plain);
        await secured.AuthenticateAsClientAsync(
            new SslClientAuthenticationOptions { TargetHost = "localhost", CertificateChainPolicy = trust });
        return new RawConnection(secured);
    }

    /// <summary>Announces a form of that many bytes, and sends none of them.</summary>
    public static async Task<RawConnection> BeginUploadAsync(RunningServer server, int bytes)
    {
        var connection = await OpenAsync(server);
        await connection.SendAsync(
            $"POST /api/v1/optimize HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {RunningServer.Token}\r\n"
            + "Content-Type: multipart/form-data; boundary=x\r\n"
            + $"Content-Length: {bytes}\r\nExpect: 100-continue\r\n\r\n");
        return connection;
    }

    public async Task SendAsync(string text) => await stream.WriteAsync(Encoding.ASCII.GetBytes(text));

    public Task<string?> ReadLineAsync() => reader.ReadLineAsync().WaitAsync(Eventually.Patience);

    public void Dispose() => reader.Dispose();
}
