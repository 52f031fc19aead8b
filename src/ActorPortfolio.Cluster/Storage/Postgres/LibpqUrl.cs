using System.Text.RegularExpressions;
using ActorPortfolio.Text;

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>
/// Splits <c>postgres://USER:PASSWORD@HOST:PORT,HOST:PORT/DATABASE?NAME=VALUE</c> into libpq's keywords.
/// <see cref="Uri"/> cannot, since it takes neither a list of hosts nor a socket's folder.
/// </summary>
internal static partial class LibpqUrl
{
    /// <exception cref="InputException">It is malformed. No message quotes it, as it may hold a password.</exception>
    public static Dictionary<string, string> Parse(string url)
    {
        var parts = Whole().Match(url);
        if (!parts.Success)
        {
            throw Malformed();
        }

        var servers = Array.ConvertAll(parts.Groups["servers"].Value.Split(','), server => Server().Match(server));
        if (Array.Exists(servers, server => !server.Success))
        {
            throw Malformed();
        }

        (string Name, string Text)[] positional =
        [
            ("user", parts.Groups["user"].Value),
            ("password", parts.Groups["password"].Value),
            ("host", string.Join(',', servers.Select(server => server.Groups["host"].Value))),
            ("port", string.Join(',', servers.Select(server => server.Groups["port"].Value))),
            ("dbname", parts.Groups["dbname"].Value),
        ];
        var values = positional
            .Where(part => part.Text.Length > 0)
            .ToDictionary(part => part.Name, part => Uri.UnescapeDataString(part.Text));
        foreach (var parameter in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = ParseParameter(parameter);
            values[name] = value;
        }

        return values;
    }

    private static (string Name, string Value) ParseParameter(string parameter)
    {
        if (Array.ConvertAll(parameter.Split('=', 2), Uri.UnescapeDataString) is not [var name, var value])
        {
            throw new InputException("The store's URL has a parameter without a value. Write ?NAME=VALUE&NAME=VALUE.");
        }

        // libpq takes this spelling of JDBC's too.
        if ((name, value) is ("ssl", "true"))
        {
            return ("sslmode", "require");
        }

        if (LibpqKeyword.All.Any(keyword => keyword.Name == name))
        {
            return (name, value);
        }

        var honoured = LibpqKeyword.All.Where(keyword => keyword.OnlyValues is null).Select(keyword => keyword.Name);
        throw new InputException(
            $"The store's URL has a parameter that psql does not know either.{Spelling.Suggest(name, honoured)} "
            + $"It takes {string.Join(", ", honoured)}.");
    }

    private static InputException Malformed() => new(
        "The store's URL is not valid. Write postgres://USER:PASSWORD@HOST:5432/DATABASE, "
        + "and in the password %40 for @, %2F for /, %3F for ? and %23 for #.");

    // A stray @, # or = means that a password was cut in two, and its halves must not be shown as names.
    [GeneratedRegex("""
        ^[A-Za-z]+://
        ((?<user>[^:@/?\#]*)(:(?<password>[^@/?\#]*))?@)?
        (?<servers>[^@/?\#=]*)
        (/(?<dbname>[^@?\#=]*))?
        (\?(?<query>[^@\#]*))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Whole();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>[0-9]*))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Server();
}
