public: ['pkg/**']
