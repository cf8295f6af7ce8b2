package harvest

import (
	"errors"
	"net/netip"
	"syscall"
)

var errPrivate = errors.New("the address is not a public one; --allow-private would allow it")

// refusePrivate is called for each connection just before it is made, with the address
// that the name has resolved to. So neither a redirect nor a name server can get round it.
func refusePrivate(_, address string, _ syscall.RawConn) error {
	if parsed, err := netip.ParseAddrPort(address); err != nil || !isPublic(parsed.Addr()) {
		return errPrivate
	}
	return nil
}

// isPublic reports whether an address is one of the open internet.
func isPublic(address netip.Addr) bool {
	address = address.Unmap().WithZone("")
	within := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if netip.MustParsePrefix(prefix).Contains(address) {
				return true
			}
		}
		return false
	}
	switch bytes := address.As16(); {
	case address.Is4():
		return address.IsGlobalUnicast() && !address.IsPrivate() && !within(
			"0.0.0.0/8", "100.64.0.0/10", "192.0.0.0/24", "198.18.0.0/15", "240.0.0.0/4", // this network, carriers, protocols, benchmarks, reserved
			"192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", // documentation
		)
	case within("64:ff9b::/96"): // NAT64 passes it on to the IPv4 address at its end
		return isPublic(netip.AddrFrom4([4]byte(bytes[12:])))
	}
	return within("2000::/3") && !within("2001::/23", "2002::/16", "2001:db8::/32", "3fff::/20") // tunnels, and documentation
}
