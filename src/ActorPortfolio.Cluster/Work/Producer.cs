using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>Makes actors without the expression that <c>Props.Create</c> compiles on every call, which takes longer than a short run.</summary>
internal sealed class Producer(Type type, Func<ActorBase> create) : IIndirectActorProducer
{
    public Type ActorType => type;

    public static Props Of<T>(Func<T> create)
        where T : ActorBase => Props.CreateBy(new Producer(typeof(T), create));

    public ActorBase Produce() => create();

    public void Release(ActorBase actor)
    {
    }
}
