namespace ActorPortfolio.Cluster.Storage;

/// <param name="Term">Rises whenever another coordinator takes over.</param>
/// <param name="Beat">Rises every second while the holder lives. Watching it needs no clock that machines agree on.</param>
/// <param name="Holder">Its address; empty after an orderly end.</param>
internal readonly record struct LeaseState(long Term, long Beat, string Holder);

/// <summary>
/// The store's note of who coordinates. It keeps a node that is cut off from founding a second cluster, and merges two
/// that arose anyway. Results do not depend on it: the journal's key alone keeps a run from being recorded twice.
/// </summary>
internal sealed class Lease(Database database, string self)
{
    private long? term;

    public async Task<LeaseState> ReadAsync() =>
        (await database.QueryAsync("SELECT term, beat, holder FROM lease", row => new LeaseState(row.GetInt64(0), row.GetInt64(1), row.GetString(2)))).Single();

    /// <summary>Takes the lease if nobody has taken or renewed it since it was seen.</summary>
    public async Task<bool> TryTakeAsync(LeaseState seen)
    {
        var taken = await database.ExecuteAsync("UPDATE lease SET term = term + 1, holder = @0 WHERE term = @1 AND beat = @2", self, seen.Term, seen.Beat) == 1;
        term = taken ? seen.Term + 1 : term;
        return taken;
    }

    /// <summary>Renews the lease, or takes it for a node that Akka has just made the coordinator.</summary>
    /// <returns>False once another node has taken it.</returns>
    public async Task<bool> HoldAsync()
    {
        if (term is { } held)
        {
            return await database.ExecuteAsync("UPDATE lease SET beat = beat + 1 WHERE term = @0", held) == 1;
        }

        term = (await database.QueryAsync("UPDATE lease SET term = term + 1, holder = @0 RETURNING term", row => row.GetInt64(0), self)).Single();
        return true;
    }

    public Task ReleaseAsync() => term is { } held ? database.ExecuteAsync("UPDATE lease SET holder = '' WHERE term = @0", held) : Task.CompletedTask;
}
