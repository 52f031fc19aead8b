using Npgsql;

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>A value of libpq's <c>target_session_attrs</c>: the kind of server that will do.</summary>
internal sealed record SessionKind(string Name)
{
    private const string Question = "SELECT pg_is_in_recovery(), current_setting('transaction_read_only') = 'on'";

    public static string[] Names { get; } = ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"];

    /// <summary>What to look for, in each pass over the servers.</summary>
    public IReadOnlyList<SessionKind> Passes => Name == "prefer-standby" ? [new("standby"), new("any")] : [this];

    public bool AvoidsWriters => Name is "read-only" or "standby" or "prefer-standby";

    /// <exception cref="WrongSessionException">The server is of another kind.</exception>
    public void Check(NpgsqlConnection connection)
    {
        using var command = new NpgsqlCommand(Question, connection);
        using var row = command.ExecuteReader();
        row.Read();
        Check(isStandby: row.GetBoolean(0), isReadOnly: row.GetBoolean(1));
    }

    /// <exception cref="WrongSessionException">The server is of another kind.</exception>
    public async Task CheckAsync(NpgsqlConnection connection)
    {
        await using var command = new NpgsqlCommand(Question, connection);
        await using var row = await command.ExecuteReaderAsync();
        await row.ReadAsync();
        Check(isStandby: row.GetBoolean(0), isReadOnly: row.GetBoolean(1));
    }

    private void Check(bool isStandby, bool isReadOnly)
    {
        var fault = Name switch
        {
            "read-write" when isReadOnly => "it is read-only",
            "read-only" when !isReadOnly => "it is not read-only",
            "primary" when isStandby => "it is a standby",
            "standby" when !isStandby => "it is no standby",
            _ => null,
        };
        if (fault is not null)
        {
            throw new WrongSessionException($"{fault}, and target_session_attrs asks for {Name}");
        }
    }
}

/// <summary>A server works, but is not of the kind that is wanted. A promotion may change that.</summary>
internal sealed class WrongSessionException(string message) : NpgsqlException(message);
