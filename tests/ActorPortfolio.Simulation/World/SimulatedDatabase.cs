using System.Data.Common;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Storage;

namespace ActorPortfolio.Simulation;

/// <summary>One node's way to the store. Real SQLite runs each statement, at a simulated moment, or fails to.</summary>
internal sealed class SimulatedDatabase(SimulatedCluster world, Life life, string who)
    : Database(StoreLocation.Parse("/simulated.db"))
{
    public const string Failure = "The simulated store has failed.";

    private const double LongestDelay = 3;

    protected override async Task<T> UseAsync<T>(
        Patience patience, string sql, object[] values, Func<DbCommand, Task<T>> run)
    {
        await TravelAsync("store-error-before");
        await using var command = world.Disk.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"@{i}", values[i]);
        }

        T result;
        try
        {
            result = await run(command);
        }
        catch (DbException error) when (error.Message.Contains("UNIQUE", StringComparison.Ordinal))
        {
            world.Trace.Note(who, "journal-conflict");
            throw Explain(error);
        }

        world.StoreVersion += IsRoutine(sql) ? 0 : 1;
        await TravelAsync("store-error-after");
        return result;
    }

    private static bool IsRoutine(string sql) =>
        sql.StartsWith("SELECT", StringComparison.Ordinal)
        || sql.StartsWith("UPDATE lease", StringComparison.Ordinal)
        || sql.StartsWith("UPDATE experiments SET touched = @1 WHERE", StringComparison.Ordinal);

    private async Task TravelAsync(string failure)
    {
        var isSlow = world.Dice.Chance(world.Weather.StoreDelay / 2);
        await life.WaitAsync(isSlow ? world.Dice.Between(0, LongestDelay) : world.Costs.Statement / 2);
        if (world.Clock.Now < world.StoreDownUntil || world.Dice.Chance(world.Weather.StoreErrors / 2))
        {
            world.Trace.Note(who, failure);
            throw new UnavailableException(Failure);
        }
    }
}
