namespace ActorPortfolio.Cluster.Tests;

/// <summary>Gives psql and the product the same URL and environment. <see cref="PostgresLab"/> has the words.</summary>
public sealed class PsqlComparisonTests(PostgresLab lab) : IClassFixture<PostgresLab>
{
    private const string Certified = "certified@PRIMARY?sslmode=require";

    [PostgresTheory]
    [InlineData("PRIMARY", "", "primary TLSv1.3")]
    [InlineData("STANDBY", "", "standby plain")]
    [InlineData("PRIMARY?sslmode=disable", "PGSSLMODE=verify-full", "primary plain")]
    [InlineData("PRIMARY?sslmode=allow", "", "primary plain")]
    [InlineData("encrypted@PRIMARY?sslmode=allow", "", "primary TLSv1.3 encrypted")]
    [InlineData("PRIMARY?sslrootcert=~/wrong/ca.pem", "", "primary plain")]
    [InlineData("PRIMARY?ssl=true", "", "primary TLSv1.3")]
    [InlineData("PRIMARY?sslmode=require&sslrootcert=~/right/ca.pem", "", "primary TLSv1.3")]
    [InlineData("127.0.0.1:PRIMARY_PORT?sslmode=verify-ca&sslrootcert=~/both.pem", "", "primary TLSv1.3")]
    [InlineData("PRIMARY", "PGSSLMODE=verify-full PGSSLROOTCERT=~/right/ca.pem", "primary TLSv1.3")]
    [InlineData("PRIMARY", "PGSSLMAXPROTOCOLVERSION=TLSv1.2", "primary TLSv1.2")]
    [InlineData("PRIMARY", "PGCHANNELBINDING=require", "primary TLSv1.3")]
    [InlineData(Certified, "PGSSLCERT=~/right/client.pem PGSSLKEY=~/right/client.key", "primary TLSv1.3 certified")]
    [InlineData(
        Certified + "&sslcert=~/right/client.pem&sslkey=~/right/encrypted.key&sslpassword=open-sesame",
        "",
        "primary TLSv1.3 certified")]
    [InlineData("PRIMARY", "PGPASSWORD= PGPASSFILE=~/passwords", "primary")]
    [InlineData("", "PGHOST=localhost PGPORT=PRIMARY_PORT PGDATABASE=template1", "primary TLSv1.3 portfolio template1")]
    [InlineData("?host=SOCKETS&port=PRIMARY_PORT&sslmode=require", "", "primary plain")]
    [InlineData(
        "PRIMARY?options=-c%20work_mem%3D7MB&application_name=desk",
        "PGTZ=Asia/Tokyo PGDATESTYLE=German PGGEQO=off",
        "primary TLSv1.3 portfolio postgres 7MB Asia/Tokyo German, DMY off desk")]
    [InlineData("CLOSED,STANDBY,PRIMARY", "", "standby")]
    [InlineData("SILENT,PRIMARY?connect_timeout=2", "", "primary")]
    [InlineData("STANDBY,PRIMARY?target_session_attrs=read-write", "", "primary")]
    [InlineData("STANDBY,PRIMARY", "PGTARGETSESSIONATTRS=primary", "primary")]
    [InlineData("PRIMARY,STANDBY?target_session_attrs=read-only", "", "standby")]
    [InlineData("PRIMARY,STANDBY?target_session_attrs=standby", "", "standby")]
    [InlineData("PRIMARY,STANDBY?target_session_attrs=prefer-standby", "", "standby")]
    [InlineData("CLOSED,PRIMARY?target_session_attrs=prefer-standby", "", "primary")]
    public async Task Both_reach_the_same_server_in_the_same_way(string url, string variables, string beginning)
    {
        var answer = await lab.AskAsync(url, variables);

        Assert.Equal(lab.AskWithPsql(url, variables), answer);
        Assert.StartsWith(beginning, answer, StringComparison.Ordinal);
    }

    [PostgresTheory]
    [InlineData("PRIMARY?sslmode=require&sslrootcert=~/wrong/ca.pem", "", "is not trusted by")]
    [InlineData("PRIMARY?sslmode=require", "PGSSLROOTCERT=~/wrong/ca.pem", "wrong/ca.pem")]
    [InlineData("PRIMARY?sslmode=require", "HOME=~/wrong-home", "root.crt")]
    [InlineData("PRIMARY?sslmode=require&sslrootcert=~/passwords", "", "holds no certificate")]
    [InlineData("PRIMARY?sslmode=verify-ca", "", "there is no root certificate")]
    [InlineData("PRIMARY", "PGSSLMODE=verify-full", "is not trusted by this machine's authorities")]
    [InlineData("PRIMARY?sslmode=verify-full&sslrootcert=~/missing.pem", "", "missing.pem, which is missing")]
    [InlineData("127.0.0.1:PRIMARY_PORT?sslmode=verify-full&sslrootcert=~/right/ca.pem", "", "is for localhost")]
    [InlineData("encrypted@PRIMARY?sslrootcert=~/wrong/ca.pem", "", "is not trusted by")]
    [InlineData("STANDBY", "PGSSLMODE=require", "does not offer TLS")]
    [InlineData("STANDBY,PRIMARY?sslmode=require", "", "does not offer TLS")]
    [InlineData(Certified, "", "requires a valid client certificate")]
    [InlineData(Certified + "&sslcert=~/right/client.pem", "", "has no private key")]
    [InlineData(Certified + "&sslcert=~/right/client.pem", "PGSSLKEY=~/missing.key", "PGSSLKEY names")]
    [InlineData(Certified + "&sslcert=~/right/client.pem&sslkey=~/wrong/client.key", "", "must belong together")]
    [InlineData(Certified + "&sslcert=~/right/client.pem&sslkey=~/right/encrypted.key&sslpassword=x", "", "encrypted")]
    [InlineData(Certified + "&sslcert=~/wrong/client.pem&sslkey=~/wrong/client.key", "", "Check sslcert")]
    [InlineData("trusted@PRIMARY?channel_binding=require", "", "channel_binding")]
    [InlineData("STANDBY?channel_binding=require", "", "channel_binding")]
    [InlineData("PRIMARY", "PGPASSWORD=", "needs a password")]
    [InlineData("PRIMARY,STANDBY", "PGPASSWORD=mistaken", "password authentication failed")]
    [InlineData("STANDBY", "PGPASSWORD=mistaken", "trusted: password authentication failed")]
    [InlineData("PRIMARY", "PGPASSWORD= PGPASSFILE=~/both.pem", "password file is malformed")]
    [InlineData("PRIMARY/elsewhere", "", "does not exist")]
    [InlineData("PRIMARY", "PGOPTIONS=--no_such=1", "unrecognized configuration parameter")]
    public async Task What_psql_refuses_is_refused_with_the_cause(string url, string variables, string cause)
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() => lab.AskAsync(url, variables));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Null(lab.AskWithPsql(url, variables));
    }

    [PostgresTheory]
    [InlineData("CLOSED", "", "Connection refused")]
    [InlineData("SILENT", "PGCONNECT_TIMEOUT=2", "does not answer in time")]
    [InlineData("STANDBY?target_session_attrs=read-write", "", "it is read-only")]
    [InlineData("CLOSED,STANDBY?target_session_attrs=primary", "", "it is a standby")]
    public async Task What_time_may_mend_is_worth_waiting_for(string url, string variables, string cause)
    {
        var trouble = await Assert.ThrowsAsync<UnavailableException>(() => lab.AskAsync(url, variables));

        Assert.Contains(cause, trouble.Message, StringComparison.Ordinal);
        Assert.Null(lab.AskWithPsql(url, variables));
    }

    [PostgresTheory]
    [InlineData("sslrootcert")]
    [InlineData("sslcert")]
    public async Task A_named_file_that_is_missing_is_refused_though_psql_passes_over_it(string parameter)
    {
        var url = $"PRIMARY?sslmode=require&{parameter}=~/missing.pem";
        var refusal = await Assert.ThrowsAsync<InputException>(() => lab.AskAsync(url, ""));

        Assert.Contains($"{parameter} in the store's URL names", refusal.Message, StringComparison.Ordinal);
        Assert.NotNull(lab.AskWithPsql(url, ""));
    }
}
