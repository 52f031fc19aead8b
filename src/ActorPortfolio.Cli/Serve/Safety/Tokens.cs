using System.Security.Cryptography;
using System.Text;

namespace ActorPortfolio.Cli.Serve.Safety;

internal enum Access
{
    None,
    Read,
    Full,
}

/// <summary>The server's token, and the optional one that only reads.</summary>
internal sealed class Tokens
{
    public const string Variable = "ACTORPORTFOLIO_TOKEN";
    public const string ReadVariable = "ACTORPORTFOLIO_READ_TOKEN";

    private const string Scheme = "Bearer ";
    private const int GeneratedDigits = 48;

    private readonly string full;
    private readonly string? read;

    private Tokens(string? full, string? read)
    {
        Generated = full is null ? RandomNumberGenerator.GetHexString(GeneratedDigits, lowercase: true) : null;
        this.full = full ?? Generated!;
        this.read = read;
    }

    /// <summary>The token, if the server had to make it and so must tell it.</summary>
    public string? Generated { get; }

    /// <exception cref="InputException">A token is unfit. No message quotes one.</exception>
    public static Tokens FromEnvironment()
    {
        var full = FromVariable(Variable);
        var read = FromVariable(ReadVariable) is { Length: > 0 } given ? given : null;
        if (full is "")
        {
            // Whoever meant to set it would not want another one printed, perhaps into a service's log.
            throw new InputException(
                $"{Variable} is set but empty. Put a long random text in it, or unset it to have one made.");
        }

        if (read is not null && read == full)
        {
            throw new InputException($"{ReadVariable} is the same as {Variable}. Give it a token of its own.");
        }

        return new Tokens(full, read);
    }

    /// <param name="authorization">A request's header of that name.</param>
    public Access AccessOf(string authorization)
    {
        if (!authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return Access.None;
        }

        var shown = authorization[Scheme.Length..].Trim();
        if (Matches(shown, full))
        {
            return Access.Full;
        }

        return read is not null && Matches(shown, read) ? Access.Read : Access.None;
    }

    /// <summary>For the log, in case a client has put a token where it does not belong.</summary>
    public string Redact(string text) => new[] { full, read }
        .OfType<string>()
        .OrderByDescending(token => token.Length)
        .Aggregate(text, (rest, token) => rest.Replace(token, "***", StringComparison.Ordinal));

    private static string? FromVariable(string variable)
    {
        var token = Environment.GetEnvironmentVariable(variable)?.Trim();
        if (token is not null && token.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new InputException(
                $"{variable} holds a space or a letter beyond ASCII, which no header can carry. "
                + "'openssl rand -hex 24' makes a good token.");
        }

        return token;
    }

    /// <summary>Hashes have one length, so the time that this takes tells nothing of the token.</summary>
    private static bool Matches(string shown, string token) => CryptographicOperations.FixedTimeEquals(
        SHA256.HashData(Encoding.UTF8.GetBytes(shown)), SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
