using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Storage;

namespace ActorPortfolio.Cluster.Tests;

public sealed class StoreTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task What_cannot_be_a_store_is_refused_with_its_cause_and_left_alone()
    {
        var prices = folder.Write("prices.csv", SyntheticMarket.ToCsv(SimulatedSource.Data));
        using (var foreign = new Database(folder.Store("foreign.db")))
        {
            await foreign.ExecuteAsync("CREATE TABLE customers (name TEXT)");
        }

        using (var newer = await Store.OpenAsync(folder.Store("newer.db")))
        {
            await newer.Database.ExecuteAsync("UPDATE store_info SET format = format + 1");
        }

        foreach (var (name, cause) in new[] { ("prices.csv", "not a SQLite database"), ("prices.csv/store.db", "cannot be written"), ("", "is a folder"), ("foreign.db", "another program"), ("newer.db", "newer release") })
        {
            Assert.Contains(cause, (await Assert.ThrowsAsync<InputException>(() => Store.OpenAsync(folder.Store(name)))).Message, StringComparison.Ordinal);
        }

        Assert.Equal(SyntheticMarket.ToCsv(SimulatedSource.Data), await File.ReadAllTextAsync(prices));
    }

    [Fact]
    public async Task An_archived_store_is_read_without_writing_beside_it()
    {
        var location = folder.Store("a store #1 100%.db");
        await using (var bare = new BareStore(location))
        {
            await new ExperimentClient(bare).SubmitAsync("e", SimulatedSource.PlanOf(1), SimulatedSource.Data);
            Assert.Null(location.AsArchive());
        }

        using var archive = await Store.OpenAsync(location.AsArchive()!);
        Assert.Single(await archive.Catalogue.AllAsync());
        Assert.Contains("cannot be written", (await Assert.ThrowsAsync<InputException>(archive.CheckWritableAsync)).Message, StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public async Task A_locked_store_says_so_and_can_still_be_read()
    {
        using var store = await Store.OpenAsync(folder.Store());
        await using var other = folder.Store().CreateConnection();
        await other.OpenAsync();
        await using var held = await other.BeginTransactionAsync();
        Assert.Contains("is locked by another program", (await Assert.ThrowsAsync<UnavailableException>(store.CheckWritableAsync)).Message, StringComparison.Ordinal);
        Assert.Empty(await store.Catalogue.AllAsync());
    }

    [Fact]
    public async Task Processes_that_create_a_store_together_get_the_same_one()
    {
        for (var trial = 0; trial < 10; trial++)
        {
            var stores = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Store.OpenAsync(folder.Store($"new/{trial}.db"))));
            Assert.Single(stores.DistinctBy(store => store.Id));
            Array.ForEach(stores, store => store.Dispose());
        }
    }

    [Fact]
    public async Task Only_one_of_two_takes_a_lease_that_both_saw_free()
    {
        using var store = await Store.OpenAsync(folder.Store());
        Lease first = new(store.Database, "a:1"), second = new(store.Database, "b:1");
        var seen = await first.ReadAsync();
        Assert.Equal((true, false), (await first.TryTakeAsync(seen), await second.TryTakeAsync(seen)));

        seen = await second.ReadAsync();
        Assert.Equal((true, false), (await first.HoldAsync(), await second.TryTakeAsync(seen)));
    }
}
