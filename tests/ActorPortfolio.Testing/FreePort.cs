using System.Net;
using System.Net.Sockets;

namespace ActorPortfolio.Testing;

public static class FreePort
{
    private const int First = 10_000;
    private const int Count = 20_000;

    private static int next = Random.Shared.Next(Count);

    /// <summary>
    /// A loopback port that nothing holds now, never the same twice. It is below the range that the system hands to outgoing
    /// connections, so it stays free while its server restarts.
    /// </summary>
    public static int Next()
    {
        while (true)
        {
            var port = First + (Interlocked.Increment(ref next) % Count);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // The next one may be free.
            }
        }
    }
}
