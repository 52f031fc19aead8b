using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>Why an attempt to connect to one server failed.</summary>
/// <param name="Reason">A clause without a full stop.</param>
/// <param name="IsRefusal">One side has turned the other down, so waiting cannot help.</param>
internal sealed record ConnectionFault(string Reason, bool IsRefusal)
{
    private const string NoTls = "it does not offer TLS";

    public bool LacksTls => Reason == NoTls;

    public static ConnectionFault Of(Exception error, bool offeredCertificate)
    {
        var cause = error.GetBaseException();
        var text = cause.Message.TrimEnd('.');
        return cause switch
        {
            // The classes are: a bad value, no authorisation, no such database, and a bad name or no privilege.
            PostgresException server => new(server.MessageText, server.SqlState[..2] is "22" or "28" or "3D" or "42"),
            WrongSessionException => new(text, IsRefusal: false),
            OperationCanceledException or TimeoutException => new("it does not answer in time", IsRefusal: false),
            AuthenticationException or InputException => new(text, IsRefusal: true),
            CryptographicException when IsTlsRefusal(error, text) => new(
                $"TLS failed ({text}). Check sslcert, sslkey and the versions of TLS on both sides", IsRefusal: true),

            // The server's reset can overtake its alert.
            SocketException { SocketErrorCode: SocketError.ConnectionReset or SocketError.Shutdown }
                when offeredCertificate => new(
                    "it hung up on seeing the client's certificate. Check sslcert and sslkey", IsRefusal: true),
            FileNotFoundException or UnauthorizedAccessException => new(text, IsRefusal: true),
            FormatException => new($"the password file is malformed: {text}", IsRefusal: true),
            NpgsqlException => new(Reword(text), IsRefusal: true),
            _ => new(text, IsRefusal: false),
        };
    }

    // In TLS 1.3 a server rejects a client's certificate only after the handshake, with an alert on the first read.
    private static bool IsTlsRefusal(Exception error, string text) =>
        error.InnerException is AuthenticationException || text.Contains("alert", StringComparison.Ordinal);

    // Npgsql gives its own refusals no code.
    private static string Reword(string text)
    {
        if (text.StartsWith("No password", StringComparison.Ordinal))
        {
            return "it needs a password. Put it in the URL or in PGPASSWORD";
        }

        if (text.StartsWith("SSL connection requested", StringComparison.Ordinal))
        {
            return NoTls;
        }

        var lacksBinding = text.Contains("Allowed methods", StringComparison.Ordinal)
            || text.Contains("ChannelBinding", StringComparison.Ordinal);
        return lacksBinding ? "it does not log in with SCRAM over TLS, which channel_binding=require needs" : text;
    }
}
