using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Storage.Postgres;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>What is decided before any server is called.</summary>
public sealed class PostgresSettingsTests
{
    [Theory]
    [InlineData("postgresql://me:p%40ss%2Fword@db.example/my%20store", "", "me@db.example:5432/my store")]
    [InlineData("POSTGRES://me@a:1,[::1]:2,c/x", "", "me@a:1,[::1]:2,c:5432/x")]
    [InlineData("postgres://me@a,b/x", "PGPORT=7", "me@a:5432,b:5432/x")]
    [InlineData("postgres:///x?host=a,b&port=7&user=me", "", "me@a:7,b:7/x")]
    [InlineData("postgres://", "PGHOST=a,b PGPORT=1,2 PGUSER=me", "me@a:1,b:2/me")]
    [InlineData("postgres://me@a:1/x", "PGHOST=b PGPORT=2 PGUSER=you PGDATABASE=y", "me@a:1/x")]
    [InlineData("postgres://me@a/x?dbname=y&sslmode=VerifyFull", "PGPORT=2 PGSSLMODE=", "me@a:2/y")]
    [InlineData("postgres://me@%2Frun%2Fpg/x", "PGGSSENCMODE=disable", "me@%2Frun%2Fpg:5432/x")]
    public void The_url_goes_before_the_environment(string url, string variables, string shown) =>
        Assert.Equal("postgres://" + shown, Parse(url, variables).ToString());

    [Fact]
    public void Passwords_are_taken_out_of_a_library_s_text()
    {
        var location = Parse("postgres://me@db/x?sslpassword=for-the-key", "PGPASSWORD=p@ss/word");
        Assert.Equal("*** and ***", location.Redact("p@ss/word and for-the-key"));
    }

    [Theory]
    [InlineData("postgres://me:secret#1@db/x")]
    [InlineData("postgres://me:12/secret@db/x")]
    [InlineData("postgres://me:1@secret@db/x")]
    [InlineData("postgres://me:secret/x")]
    [InlineData("postgres://me:secret@db:port/x")]
    [InlineData("postgres://me:secret@db:99999/x")]
    [InlineData("postgres://me@db/x?secret")]
    [InlineData("postgres://me@db/x?password=a&secret=b")]
    [InlineData("postgres://me@db/x?sslmode=secret")]
    [InlineData("postgres:/me:secret@db/x")]
    [InlineData("mysql://me:secret@db/x")]
    [InlineData("Host=db;Password=secret")]
    public void A_location_that_is_wrong_is_refused_without_being_repeated(string text)
    {
        var refusal = Assert.Throws<InputException>(() => StoreLocation.Parse(text));
        Assert.DoesNotContain("secret", refusal.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("?sslmod=require", "", "Did you mean 'sslmode'?")]
    [InlineData("?sslcrl=revoked.pem", "", "sslcrl in the store's URL is not supported")]
    [InlineData("?connect_timeout=1.5", "", "connect_timeout in the store's URL must be a whole number")]
    [InlineData("?host=a,b,c&port=1,2", "", "2 ports for 3 hosts")]
    [InlineData("?sslrootcert=system&sslmode=require", "", "needs sslmode=verify-full")]
    [InlineData("", "PGSSLMODE=strict", "PGSSLMODE must be one of")]
    [InlineData("", "PGTARGETSESSIONATTRS=master", "PGTARGETSESSIONATTRS must be one of")]
    [InlineData("", "PGGSSENCMODE=require", "PGGSSENCMODE is not supported with any value but disable or prefer")]
    [InlineData("", "PGSERVICE=main", "PGSERVICE is not supported")]
    public void A_setting_that_cannot_be_honoured_is_refused_by_name(string query, string variables, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Parse("postgres://me@db/x" + query, variables));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    /// <summary>The list comes from the installed psql's own library, so a new variable there fails here.</summary>
    [PostgresFact]
    public void Every_variable_in_libpq_is_known()
    {
        // These only say where to find a service, which is refused, or libpq's translations.
        string[] idle = ["PGSERVICEFILE", "PGSYSCONFDIR", "PGLOCALEDIR"];
        var known = LibpqKeyword.All.Select(keyword => keyword.Variable)
            .Concat(LibpqKeyword.SessionVariables.Select(session => session.Variable))
            .Concat(idle);
        var library = Directory.GetDirectories("/usr/lib", "*-linux-gnu")
            .SelectMany(folder => Directory.GetFiles(folder, "libpq.so.5"))
            .First();
        var variables = File.ReadAllText(library, System.Text.Encoding.Latin1).Split('\0')
            .Where(text => text is ['P', 'G', _, ..] && text.All(letter => letter is (>= 'A' and <= 'Z') or '_'))
            .Where(text => !text.StartsWith("PGRES_", StringComparison.Ordinal))
            .ToList();

        Assert.Contains("PGSSLMODE", variables);
        Assert.Empty(variables.Except(known));
    }

    private static StoreLocation Parse(string url, string variables) =>
        new(new LibpqSettings(url, PostgresLab.ParseVariables($"HOME=/nowhere {variables}").GetValueOrDefault));
}
