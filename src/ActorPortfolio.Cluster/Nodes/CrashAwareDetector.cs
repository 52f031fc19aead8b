using Akka.Configuration;
using Akka.Event;
using Akka.Remote;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Akka's failure detector for one member, which can also be told that its process has gone.</summary>
internal sealed class CrashAwareDetector(Config config, EventStream events) : PhiAccrualFailureDetector(config, events)
{
    private readonly EventStream events = events;
    private volatile bool hasCrashed;

    public override bool IsAvailable => !hasCrashed && base.IsAvailable;

    public void NoteCrash() => hasCrashed = true;

    public override void HeartBeat()
    {
        // Akka makes detectors by their type's name and hands none out, so each introduces itself.
        if (!IsMonitoring)
        {
            events.Publish(this);
        }

        hasCrashed = false;
        base.HeartBeat();
    }
}
