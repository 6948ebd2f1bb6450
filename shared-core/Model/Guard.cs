namespace RelayBc.Core
{
    /// <summary>The first constraint that an allocation breaks.</summary>
    public enum Violation
    {
        /// <summary>It keeps every constraint.</summary>
        None,

        /// <summary>A power or β is NaN, or infinite.</summary>
        NotFinite,

        /// <summary>M + N is not L, or an idle block is not silent.</summary>
        Split,

        /// <summary>A power is outside 0 to Pmax.</summary>
        PeakPower,

        /// <summary>M·P0 + N·P1 is above L·P.</summary>
        Energy,

        /// <summary>β is outside 0 to 1.</summary>
        Reflection,

        /// <summary>The tag would harvest less than it uses.</summary>
        TagEnergy,
    }

    /// <summary>The one check of a schedule, whoever made it. It has no tolerance.</summary>
    public static class Guard
    {
        /// <summary>Checks an allocation against every constraint of the link.</summary>
        public static Violation Check(Link link, Allocation allocation)
        {
            int m = allocation.CarrierSubframes;
            int n = allocation.RelaySubframes;
            double carrier = allocation.CarrierWatts;
            double relay = allocation.RelayWatts;
            double reflection = allocation.Reflection;

            // An infinity times zero is NaN too. This check is first because nanoCLR orders NaN above every number.
            if (double.IsNaN((carrier + relay + reflection) * 0))
            {
                return Violation.NotFinite;
            }

            if (m == 0)
            {
                return n == 0 && carrier == 0 && relay == 0 && reflection == 0 ? Violation.None : Violation.Split;
            }

            if (m < 0 || n < 0 || m + n != link.Subframes)
            {
                return Violation.Split;
            }

            if (carrier < 0 || relay < 0 || carrier > link.MaxWatts || relay > link.MaxRelayWatts)
            {
                return Violation.PeakPower;
            }

            if (m * carrier + n * relay > link.Energy)
            {
                return Violation.Energy;
            }

            if (reflection < 0 || reflection > 1)
            {
                return Violation.Reflection;
            }

            return (1 - reflection) * carrier < link.WakeWatts ? Violation.TagEnergy : Violation.None;
        }
    }
}
