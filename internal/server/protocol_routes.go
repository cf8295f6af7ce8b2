package server

// protocolRoutes are those of the protocols that translation tools already speak.
func (s *Server) protocolRoutes() []route { return nil }
