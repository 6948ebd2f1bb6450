using RelayBc.Core;
using RelayBc.Core.Coding;

namespace RelayBc.Hal.Protocol
{
    internal enum MappingShape
    {
        /// <summary>The relay is silent.</summary>
        None,

        /// <summary>M ≥ N: G·Gᴴ = I.</summary>
        Wide,

        /// <summary>M &lt; N: Gᴴ·G = (N/M)·I.</summary>
        Tall,
    }

    /// <summary>
    /// The part of a schedule that the controller chooses and keeps. It keeps many, so each field here is dear.
    /// </summary>
    internal abstract class ScheduleTerms
    {
        public readonly Allocation Allocation = new Allocation();

        /// <summary>The last block it may be used in is <see cref="Schedule.Answers"/> + Lifetime.</summary>
        public int Lifetime;

        /// <summary>Zero in a probe.</summary>
        public int PayloadBits;

        // Only version 3 carries these two. The MCS is none in a probe, and without a modem.
        public int Mcs;
        public MappingKind Mapping;
    }

    /// <summary>What the radio is to do from the next block on, until it expires, as it is read from a frame.</summary>
    internal sealed class Schedule : ScheduleTerms
    {
        public const int MaxPayloadBits = 0xFFFFFF;
        public const double ScaleUnits = 65535;
        public const double RateUnits = 8;

        // A command's first word holds M, then the tag, and from version 2 the mark of a probe.
        public const int TagShift = 10;
        public const int ProbeMark = 0x8000;

        // In version 3, the byte that holds the MCS has the mapping above it.
        public const int MappingShift = 7;

        // From version 2, the word that holds N has the mapping's shape above it.
        public const int ShapeShift = 14;

        /// <summary>The block of the report that this answers. It is the schedule's sequence number.</summary>
        public int Answers;

        public int Tag;

        // The writer derives these from the terms. Only version 2 carries the rate.
        public double BitsPerSymbol;
        public MappingShape Shape;
        public double MappingScale;

        /// <summary>The least share of P1 that a mapping with its scale rounded down still sends.</summary>
        public static double WorstMappingPower(int subframes)
            => 1 - 2.1 / (ScaleUnits * LinearMapping.Scale(subframes));
    }
}
