using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using Google.Protobuf;

namespace ActorPortfolio.Simulation;

/// <summary>Carries requests and responses as bytes, each of which may be lost, late or delivered twice.</summary>
internal sealed class Network(SimulatedCluster world)
{
    private const double LongestDelay = 8;

    /// <param name="caller">The life that gets the answer.</param>
    /// <param name="from">Its node; null for an operator, who is on the main side of any partition.</param>
    /// <param name="to">The node that is called; null if the caller knows of none.</param>
    /// <param name="request">The request.</param>
    public async Task<Response> CallAsync(Life caller, Node? from, Node? to, Request request)
    {
        if (to is null)
        {
            await caller.WaitAsync(world.Costs.Latency);
            throw new UnavailableException("There is no coordinator.");
        }

        var answer = new TaskCompletionSource<byte[]?>();
        var bytes = request.ToByteArray();
        Carry(from, to, to.Life, () => world.Clock.Watch(ServeAsync()));
        caller.After(ChunkedEndpoint.Patience.TotalSeconds, () => answer.TrySetResult(null));
        return await answer.Task is { } answered
            ? Response.Parser.ParseFrom(answered).OrThrow()
            : throw new UnavailableException($"{to.Address} has not answered.");

        async Task ServeAsync()
        {
            var response = await AnswerAsync(to, Request.Parser.ParseFrom(bytes));
            var sent = response.ToByteArray();
            Carry(to, from, caller, () => answer.TrySetResult(sent));
        }
    }

    // Any other error is a fault in the product, and ends the simulation.
    private static async Task<Response> AnswerAsync(Node node, Request request)
    {
        try
        {
            return await node.ServeAsync(request);
        }
        catch (Exception error) when (error is InputException or UnavailableException)
        {
            return Responses.RefusalFor(error);
        }
    }

    private void Carry(Node? from, Node? to, Life receiver, Action deliver)
    {
        if (from == to)
        {
            receiver.After(0, deliver);
            return;
        }

        var sender = from?.Address ?? "operator";
        var isCutOff = (from?.IsCutOff ?? false) != (to?.IsCutOff ?? false);
        if (isCutOff || Strikes(world.Weather.Loss, sender, "message-lost"))
        {
            return;
        }

        var copies = Strikes(world.Weather.Duplication, sender, "message-duplicated") ? 2 : 1;
        for (var copy = 0; copy < copies; copy++)
        {
            var isLate = (copy > 0 && world.Dice.Chance(0.5)) || Strikes(world.Weather.Delay, sender, "message-late");
            var seconds = isLate ? world.Dice.Between(0, LongestDelay) : world.Costs.Latency * world.Dice.Between(1, 2);
            receiver.After(seconds, deliver);
        }
    }

    private bool Strikes(double chance, string sender, string fault)
    {
        var strikes = world.Dice.Chance(chance);
        if (strikes)
        {
            world.Trace.Note(sender, fault);
        }

        return strikes;
    }
}
